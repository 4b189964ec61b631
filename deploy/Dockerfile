# One image holds both programs. From the root of the repository:
#   docker build -f deploy/Dockerfile -t workspaces .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY .editorconfig global.json Directory.*.props README.md LICENSE ./
COPY src src
RUN dotnet publish src/Api --configuration Release --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
# Owned by the image's unprivileged user, so that a new volume mounted here is too.
RUN install -d -m 700 -o app -g app /data
WORKDIR /app
COPY --from=build /app .
USER $APP_UID
ENV Workspaces__DataDirectory=/data ASPNETCORE_HTTP_PORTS=8080
EXPOSE 8080
# For a silo on its own, replace the entry point with: dotnet Workspaces.Silo.dll
ENTRYPOINT ["dotnet", "Workspaces.Api.dll"]
