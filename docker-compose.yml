# It needs two secrets, from the environment or from a .env file. See docs/deploying.md.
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

# A setting without a value is passed on from the environment or the .env file, if it is set there.
x-settings: &settings
  PANNIER_JWT_SECRET: ${PANNIER_JWT_SECRET:?Set it to a random text of at least 32 characters}
  PANNIER_OIDC_ISSUER:
  PANNIER_JWKS_URL:
  PANNIER_JWKS_ALGORITHMS:
  PANNIER_JWT_ISSUER:
  PANNIER_JWT_AUDIENCE:
  PANNIER_JWT_ROLE_CLAIM:
  PANNIER_JWT_ADMIN_ROLE:
  PANNIER_JWT_OPERATOR_ROLE:
  PANNIER_JWT_SHOP_CLAIM:
  PANNIER_SERVICE_SECRET:
  PANNIER_INTROSPECTION:
  PANNIER_GRAPHIQL:
  PANNIER_LOG_LEVEL:
  PANNIER_LOG_FORMAT:
  PANNIER_SHUTDOWN_DELAY_MS:
  OTEL_EXPORTER_OTLP_ENDPOINT:
  OTEL_EXPORTER_OTLP_HEADERS:
  OTEL_SERVICE_NAME:
  OTEL_RESOURCE_ATTRIBUTES:
  OTEL_SDK_DISABLED:
  OTEL_TRACES_SAMPLER:
  OTEL_TRACES_SAMPLER_ARG:

x-public: &public
  PANNIER_PUBLIC_URL:
  PANNIER_SHOP_DOMAIN:
  PANNIER_TRUSTED_PROXIES:
  PANNIER_TEST_PAYMENTS:

x-database: &database
  DATABASE_URL: postgres://pannier@postgres:5432/pannier
  # Outside the URL, the password may hold any character.
  PGPASSWORD: ${POSTGRES_PASSWORD:?Set it to a random text}
  PANNIER_DATABASE_CONNECTIONS:
  PANNIER_DATABASE_TIMEOUT_MS:
  PANNIER_CURRENCY:
  PANNIER_DEMO: ${PANNIER_DEMO:-0}

services:
  gateway:
    <<: *service
    command: [serve, gateway]
    environment:
      <<: [*settings, *public]
      PANNIER_PRODUCT_URL: http://product:4000
      PANNIER_CART_URL: http://cart:4000
      REDIS_URL: redis://redis:6379
      PANNIER_ADMIN:
      PANNIER_OIDC_CLIENT_ID:
      PANNIER_OIDC_SCOPE:
      PANNIER_OIDC_PARAMETERS:
      PANNIER_MAX_TOKENS:
      PANNIER_MAX_DEPTH:
      PANNIER_MAX_ALIASES:
      PANNIER_MAX_DEFERS:
      PANNIER_MAX_COST:
      PANNIER_MAX_BODY_BYTES:
      PANNIER_MAX_SUBSCRIPTIONS:
      PANNIER_MAX_UNREAD_BYTES:
      PANNIER_RATE_LIMIT:
      PANNIER_MAX_IN_FLIGHT:
      PANNIER_MAX_EVENT_LOOP_DELAY_MS:
      PANNIER_CORS_ORIGINS:
      PANNIER_METRICS_TOKEN:
      PANNIER_PAGES_DIR:
      PANNIER_SUPERGRAPH:
      PANNIER_SUBGRAPH_TIMEOUT_MS:
      PANNIER_FORWARD_HEADERS:
      PANNIER_RETURN_HEADERS:
      PANNIER_RETURN_EXTENSIONS:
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
      PANNIER_SHOP_NAME:
      PANNIER_VALUE_CACHE:
      PANNIER_VALUE_CACHE_MB:
    # An import sorts the rows of a large file there.
    tmpfs: [/tmp]
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }

  cart:
    <<: *service
    command: [serve, cart]
    environment:
      <<: [*settings, *database, *public]
      PANNIER_PRODUCT_URL: http://product:4000
      PANNIER_GATEWAY_URL: http://127.0.0.1:${PANNIER_PORT:-4000}
      PANNIER_UNPAID_ORDER_SECONDS:
      PANNIER_GUEST_CART_SECONDS:
      PANNIER_STRIPE_SECRET_KEY:
      PANNIER_STRIPE_WEBHOOK_SECRET:
      PANNIER_STRIPE_URL:
      PANNIER_PAYMENT_PROVIDER:
      PANNIER_SMTP_URL:
      PANNIER_MAIL_FROM:
      PANNIER_MAIL_DIR:
      PANNIER_PRIVATE_WEBHOOKS:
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
