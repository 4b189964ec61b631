apiVersion: apps/v1
kind: Deployment
metadata:
  name: workspaces-api
spec:
  replicas: 2
  minReadySeconds: 5
  strategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  selector:
    matchLabels: {app: workspaces-api}
  template:
    metadata:
      labels: {app: workspaces-api}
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
            matchLabels: {app: workspaces-api}
      containers:
        - name: api
          image: workspaces
          envFrom:
            - configMapRef: {name: workspaces}
            - secretRef: {name: workspaces}
          env:
            - {name: Workspaces__Cluster__Mode, value: client}
          ports:
            - {name: http, containerPort: 8080}
          lifecycle:
            # Goes on serving until the Service has stopped sending requests here.
            preStop:
              exec:
                command: [sleep, "5"]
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
  name: workspaces-api
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: workspaces-api}
---
apiVersion: v1
kind: Service
metadata:
  name: workspaces
spec:
  selector: {app: workspaces-api}
  ports:
    - {name: http, port: 80, targetPort: http}
