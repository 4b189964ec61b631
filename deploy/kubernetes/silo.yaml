# Silos need no Service: nodes find them in the database. They have no CPU limit, because a throttled silo looks dead.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: workspaces-silo
spec:
  replicas: 2
  minReadySeconds: 5
  strategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  selector:
    matchLabels: {app: workspaces-silo}
  template:
    metadata:
      labels: {app: workspaces-silo}
    spec:
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        fsGroup: 1654
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app: workspaces-silo}
      containers:
        - name: silo
          image: workspaces
          envFrom:
            - configMapRef: {name: workspaces}
            - secretRef: {name: workspaces}
          command: [dotnet, Workspaces.Silo.dll]
          env:
            - name: Workspaces__Cluster__AdvertisedAddress
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
          ports:
            - {name: http, containerPort: 8080}
            - {name: silo, containerPort: 11111}
            - {name: gateway, containerPort: 30000}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 90
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            requests: {cpu: 500m, memory: 512Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tls, mountPath: /tls, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: tls
          secret: {secretName: workspaces-tls, defaultMode: 0440}
        - name: tmp
          emptyDir: {}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: workspaces-silo
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: workspaces-silo}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: workspaces-silo
spec:
  podSelector:
    matchLabels: {app: workspaces-silo}
  ingress:
    - from:
        - podSelector:
            matchLabels: {app: workspaces-silo}
      ports: [{port: silo}]
    - from:
        - podSelector:
            matchLabels: {app: workspaces-api}
      ports: [{port: gateway}]
