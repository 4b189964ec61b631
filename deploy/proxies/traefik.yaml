# Traefik's file provider, in front of applications that Workspaces protects. See docs/forward-auth.md.
# Workspaces is at 127.0.0.1:5000 here, and the application at 127.0.0.1:3000.
http:
  middlewares:
    workspaces-auth:
      forwardAuth:
        address: http://127.0.0.1:5000/auth/forward
        # Otherwise a visitor could choose the host that is decided on.
        trustForwardHeader: false
        authResponseHeaders: [X-Auth-User, X-Auth-Email, X-Auth-Name, X-Auth-Role]

    # Traefik removes a header whole or not at all. An application that needs cookies of its own must be sent ours too:
    # leave workspaces-no-cookies off its router only if you trust it with them.
    workspaces-no-tokens:
      headers:
        customRequestHeaders:
          Authorization: ""
    workspaces-no-cookies:
      headers:
        customRequestHeaders:
          Cookie: ""

  routers:
    # Workspaces itself, at its PublicUrl.
    workspaces:
      rule: Host(`workspaces.example.com`)
      service: workspaces
      tls: {}

    # One such router for each application.
    app:
      rule: Host(`app.example.com`)
      middlewares: [workspaces-auth, workspaces-no-tokens, workspaces-no-cookies]
      service: app
      tls: {}

  services:
    workspaces:
      loadBalancer:
        servers:
          - url: http://127.0.0.1:5000
    app:
      loadBalancer:
        servers:
          - url: http://127.0.0.1:3000
