# Two silos and two Apis on SQL Server Express. From the root of the repository:
#   SQLSERVER_IMAGE=... ACCEPT_EULA=Y DATABASE_PASSWORD=... docker compose -f deploy/compose/sqlserver.yaml up --build
# SQL Server wants a password with three of: capitals, small letters, digits, symbols.
# One of the Apis prints the first superadmin's password.
name: workspaces-sqlserver

x-database: &database
  Workspaces__Database__Provider: sqlserver
  Workspaces__Database__ConnectionString: Server=database;Database=workspaces;User ID=sa;Password='${DATABASE_PASSWORD:?Choose a password for the database}';Trust Server Certificate=true

x-ready: &ready
  create-database: {condition: service_completed_successfully}
  certificates: {condition: service_completed_successfully}

services:
  database:
    image: &sqlserver ${SQLSERVER_IMAGE:?Name an image of SQL Server 2022 for Linux}
    restart: unless-stopped
    environment:
      ACCEPT_EULA: ${ACCEPT_EULA:?Set it to Y to accept the licence of SQL Server}
      MSSQL_PID: Express
      MSSQL_SA_PASSWORD: ${DATABASE_PASSWORD}
      SQLCMDPASSWORD: ${DATABASE_PASSWORD}
    volumes:
      - database:/var/opt/mssql
    healthcheck:
      test: [CMD, /opt/mssql-tools18/bin/sqlcmd, -C, -b, -U, sa, -Q, SELECT 1]
      interval: 5s
      retries: 30

  create-database:
    image: *sqlserver
    depends_on:
      database: {condition: service_healthy}
    environment:
      SQLCMDPASSWORD: ${DATABASE_PASSWORD}
    entrypoint: [/opt/mssql-tools18/bin/sqlcmd, -C, -b, -S, database, -U, sa, -Q]
    command:
      - >-
        IF DB_ID('workspaces') IS NULL BEGIN
        CREATE DATABASE workspaces;
        EXEC ('ALTER DATABASE workspaces SET READ_COMMITTED_SNAPSHOT ON; ALTER DATABASE workspaces SET AUTO_CLOSE OFF');
        END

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
