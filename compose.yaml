# Set GEOSUMMLY_TOKEN and POSTGRES_PASSWORD (letters and digits), for example in a file .env, then: docker compose up

x-geosummly: &geosummly
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 15s
  environment:
    DATABASE_URL: postgres://postgres:${POSTGRES_PASSWORD:?}@postgres/geosummly
    GEOSUMMLY_CACHE_URL: redis://redis
    GEOSUMMLY_TOKEN: ${GEOSUMMLY_TOKEN:?}
    GEOSUMMLY_BASE_URL: ${GEOSUMMLY_BASE_URL:-http://127.0.0.1:4000}
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_started }

services:
  server:
    <<: *geosummly
    command: [serve, --host, 0.0.0.0, --no-worker, --demo]
    ports: ['127.0.0.1:4000:4000']
    healthcheck:
      test: [CMD, node, -e, "fetch('http://127.0.0.1:4000/healthz').then(({ ok }) => process.exit(ok ? 0 : 1))"]
      start_period: 60s

  worker:
    <<: *geosummly
    command: [worker]

  postgres:
    # The image postgis/postgis exists only for amd64. This builds on arm64 too.
    build:
      dockerfile_inline: |
        FROM postgres:15-bookworm
        RUN apt-get update && apt-get install -y --no-install-recommends postgresql-15-postgis-3 postgresql-15-postgis-3-scripts && rm -r /var/lib/apt/lists/*
    restart: unless-stopped
    environment:
      POSTGRES_DB: geosummly
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes: [postgres:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, postgres]
      interval: 3s
      retries: 20

  redis:
    image: redis:7-alpine
    restart: unless-stopped
    command: [redis-server, --save, '', --maxmemory, 256mb, --maxmemory-policy, allkeys-lru]

volumes:
  postgres:
