# PostgreSQL and two nodes. Put POSTGRES_PASSWORD and SKUGRID_API_KEY in .env; see docs/cluster.md.
x-node: &node
  build:
    context: .
    dockerfile: deploy/Dockerfile
  command: [serve, --urls, "http://0.0.0.0:8080", --advertise, host, --silo-port, "11111"]
  environment:
    SKUGRID_STORE: postgres://skugrid@db/skugrid
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    SKUGRID_API_KEY: ${SKUGRID_API_KEY:?set SKUGRID_API_KEY in .env}
    SKUGRID_READ_KEY: ${SKUGRID_READ_KEY:-}
  depends_on:
    db:
      condition: service_healthy
  healthcheck:
    test: [CMD, curl, -fsS, "http://127.0.0.1:8080/health/ready"]
    interval: 10s
    timeout: 6s
    start_period: 60s
  restart: unless-stopped
  stop_grace_period: 40s

services:
  db:
    image: postgres:17
    environment:
      POSTGRES_USER: skugrid
      POSTGRES_DB: skugrid
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    volumes:
      - data:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, skugrid]
      interval: 5s
      retries: 12
    restart: unless-stopped
  node1:
    <<: *node
    ports: ["127.0.0.1:5080:8080"]
  node2:
    <<: *node
    ports: ["127.0.0.1:5081:8080"]

volumes:
  data:
