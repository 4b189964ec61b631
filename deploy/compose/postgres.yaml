# Two silos and two Apis on PostgreSQL. From the root of the repository:
#   DATABASE_PASSWORD=... docker compose -f deploy/compose/postgres.yaml up --build
# One of the Apis prints the first superadmin's password.
name: workspaces-postgres

x-database: &database
  Workspaces__Database__Provider: postgres
  Workspaces__Database__ConnectionString: Host=database;Database=workspaces;Username=workspaces;Password='${DATABASE_PASSWORD:?Choose a password for the database}'

x-ready: &ready
  database: {condition: service_healthy}
  certificates: {condition: service_completed_successfully}

services:
  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: workspaces
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=workspaces]
      interval: 2s
      retries: 30

  certificates:
    extends: {file: nodes.yaml, service: certificates}

  silo-1:
    extends: {file: nodes.yaml, service: silo}
    depends_on: *ready
    environment:
      <<: *database
      Workspaces__Cluster__AdvertisedAddress: silo-1

  silo-2:
    extends: {file: nodes.yaml, service: silo}
    depends_on: *ready
    environment:
      <<: *database
      Workspaces__Cluster__AdvertisedAddress: silo-2

  api-1:
    extends: {file: nodes.yaml, service: api}
    depends_on: *ready
    environment: *database
    ports: ["127.0.0.1:8081:8080"]

  api-2:
    extends: {file: nodes.yaml, service: api}
    depends_on: *ready
    environment: *database
    ports: ["127.0.0.1:8082:8080"]

volumes:
  database:
  tls:
