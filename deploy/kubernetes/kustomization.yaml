# kubectl apply -k deploy/kubernetes, after creating the two secrets that docs/deployment.md describes.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - silo.yaml
  - api.yaml
images:
  # The image that you built from deploy/Dockerfile and pushed.
  - name: workspaces
    newName: your-registry/workspaces
    newTag: 1.0.0
configMapGenerator:
  - name: workspaces
    literals:
      - Workspaces__PublicUrl=https://workspaces.example.com
      - Workspaces__Database__Provider=postgres
      - Workspaces__LogFormat=json
      - Workspaces__Cluster__Tls__Certificate=/tls/node.crt
      - Workspaces__Cluster__Tls__Key=/tls/node.key
      - Workspaces__Cluster__Tls__Authority=/tls/ca.crt
