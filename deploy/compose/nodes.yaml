# The nodes that postgres.yaml and sqlserver.yaml extend. It does not run on its own.
services:
  # Makes the cluster's certificates once, in a volume that only the nodes' user can read.
  certificates:
    image: workspaces
    build:
      context: ../..
      dockerfile: deploy/Dockerfile
    user: root
    entrypoint: [bash, -c, "test -e /tls/node.crt || bash /make-certificates.sh /tls && chown workspaces /tls/ca.crt /tls/node.*"]
    volumes:
      - ../make-certificates.sh:/make-certificates.sh:ro
      - tls:/tls

  node:
    image: workspaces
    pull_policy: never
    restart: unless-stopped
    stop_grace_period: 40s
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    volumes:
      - tls:/tls:ro
    environment:
      Workspaces__Cluster__Tls__Certificate: /tls/node.crt
      Workspaces__Cluster__Tls__Key: /tls/node.key
      Workspaces__Cluster__Tls__Authority: /tls/ca.crt
    healthcheck:
      # The image has no curl.
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /readyz HTTP/1.0\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200 '"]
      interval: 5s
      timeout: 5s
      start_period: 60s

  silo:
    extends: node
    entrypoint: [dotnet, Workspaces.Silo.dll]

  api:
    extends: node
    environment:
      Workspaces__Cluster__Mode: client
      Workspaces__PublicUrl: ${PUBLIC_URL:-http://localhost:8081}
