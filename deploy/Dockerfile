# Build from the repository's root: docker build -f deploy/Dockerfile -t skugrid .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY global.json .editorconfig Directory.Build.props Directory.Packages.props ./
COPY src/ src/
RUN dotnet publish src/SkuGrid.Cli -c Release --use-current-runtime --no-self-contained -p:PublishReadyToRun=true -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
RUN apt-get update \
    && apt-get install -y --no-install-recommends curl tini tzdata \
    && rm -rf /var/lib/apt/lists/* \
    && install -d -o "$APP_UID" /data
COPY --from=build /app /app
USER $APP_UID
# Without SKUGRID_STORE, the SQLite store is made here.
WORKDIR /data
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=6s --start-period=60s CMD ["curl", "-fsS", "http://127.0.0.1:8080/health/ready"]
# The first process of a container is spared the signals by which a node ends itself, so the node must not be that one.
ENTRYPOINT ["tini", "--", "dotnet", "/app/skugrid.dll"]
CMD ["serve", "--urls", "http://0.0.0.0:8080"]
