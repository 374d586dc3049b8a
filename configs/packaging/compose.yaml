# Guildhall with Postgres and Redis in containers of their own. From the repository's root:
#   POSTGRES_PASSWORD=letters-and-digits docker compose -f configs/packaging/compose.yaml up --build
name: guildhall

services:
  guildhall:
    build: ../..
    ports: ["127.0.0.1:8080:8080"]
    environment:
      GUILDHALL_PUBLIC_URL: ${GUILDHALL_PUBLIC_URL:-http://127.0.0.1:8080}
      GUILDHALL_DATABASE_URL: postgres://guildhall:${POSTGRES_PASSWORD:?choose a password}@postgres/guildhall?sslmode=disable
      GUILDHALL_REDIS_URL: redis://redis:6379/0
    volumes: ["data:/var/lib/guildhall"]
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }
    stop_grace_period: 30s
    restart: unless-stopped

  postgres:
    # The same major version as the image's pg_dump, which backups need.
    image: postgres:17
    environment:
      POSTGRES_USER: guildhall
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password}
    volumes: ["postgres:/var/lib/postgresql/data"]
    shm_size: 256m
    healthcheck:
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=guildhall"]
      interval: 2s
      retries: 30
    restart: unless-stopped

  redis:
    image: redis:7
    # Postgres holds everything that must last.
    command: ["redis-server", "--save", "", "--appendonly", "no"]
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 2s
      retries: 30
    restart: unless-stopped

volumes:
  data:
  postgres:
