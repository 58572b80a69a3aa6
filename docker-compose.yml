# It needs two secrets, from the environment or from a .env file. See docs/operating.md.
name: pannier

x-service: &service
  build: .
  init: true
  read_only: true
  cap_drop: [ALL]
  restart: unless-stopped
  stop_grace_period: 30s
  healthcheck:
    test:
      - CMD
      - node
      - --eval
      - "fetch('http://localhost:4000/health/ready').then(({ ok }) => process.exit(ok ? 0 : 1))"
    interval: 5s
    timeout: 5s
    start_period: 30s

x-settings: &settings
  PANNIER_JWT_SECRET: ${PANNIER_JWT_SECRET:?Set it to a random text of at least 32 characters}
  PANNIER_JWKS_URL: ${PANNIER_JWKS_URL:-}
  PANNIER_JWT_ISSUER: ${PANNIER_JWT_ISSUER:-}
  PANNIER_JWT_AUDIENCE: ${PANNIER_JWT_AUDIENCE:-}
  PANNIER_LOG_LEVEL: ${PANNIER_LOG_LEVEL:-}
  OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}

x-database: &database
  DATABASE_URL: postgres://pannier@postgres:5432/pannier
  # Outside the URL, the password may hold any character.
  PGPASSWORD: ${POSTGRES_PASSWORD:?Set it to a random text}
  PANNIER_CURRENCY: ${PANNIER_CURRENCY:-}
  PANNIER_DEMO: ${PANNIER_DEMO:-0}

services:
  gateway:
    <<: *service
    command: [serve, gateway]
    environment:
      <<: *settings
      PANNIER_PRODUCT_URL: http://product:4000
      PANNIER_CART_URL: http://cart:4000
      REDIS_URL: redis://redis:6379
      PANNIER_RATE_LIMIT: ${PANNIER_RATE_LIMIT:-}
    ports:
      - '${PANNIER_HOST:-127.0.0.1}:${PANNIER_PORT:-4000}:4000'
    depends_on:
      product: { condition: service_healthy }
      cart: { condition: service_healthy }
      redis: { condition: service_healthy }

  product:
    <<: *service
    command: [serve, product]
    environment:
      <<: [*settings, *database]
      REDIS_URL: redis://redis:6379
      PANNIER_SHOP_NAME: ${PANNIER_SHOP_NAME:-}
    # An import sorts the rows of a large file there.
    tmpfs: [/tmp]
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }

  cart:
    <<: *service
    command: [serve, cart]
    environment:
      <<: [*settings, *database]
      PANNIER_PRODUCT_URL: http://product:4000
    depends_on:
      postgres: { condition: service_healthy }
      product: { condition: service_healthy }

  postgres:
    image: postgres:18-alpine
    restart: unless-stopped
    command: [postgres, -c, max_connections=200]
    environment:
      POSTGRES_USER: pannier
      POSTGRES_DB: pannier
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it to a random text}
    volumes:
      - database:/var/lib/postgresql
    healthcheck:
      # Over TCP, since the server that sets up a new volume answers on the Unix socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=pannier]
      interval: 5s
      timeout: 5s
      start_period: 30s

  # It holds only caches and counters, so it stores nothing.
  redis:
    image: redis:7-alpine
    restart: unless-stopped
    command: [redis-server, --save, '', --maxmemory, 256mb, --maxmemory-policy, allkeys-lru]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      timeout: 5s

volumes:
  database:
