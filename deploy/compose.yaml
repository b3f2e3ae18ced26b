# Two replicas on PostgreSQL behind a TLS proxy. See docs/operations.md.
name: skymend

x-inbox: &inbox
  type: bind
  source: ${INBOX:-/srv/skymend/inbox}
  target: /srv/skymend/inbox
  bind:
    # Docker would make it for root alone, and neither planners nor replicas could write to it.
    create_host_path: false

x-replica: &replica
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  environment:
    SKYMEND_DB: postgresql://skymend@database/skymend
    PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
    SKYMEND_TOKEN: ${SKYMEND_TOKEN:?choose a token for the administrator}
    SKYMEND_INBOX: /srv/skymend/inbox
  depends_on:
    database:
      condition: service_healthy
  networks: [inside]
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 30s
  restart: unless-stopped

services:
  # Docker fills a new volume from the image, and fails if two containers do that at once.
  # So the replicas share no named volume.
  replica-a:
    <<: *replica
    volumes: [*inbox, "kernels-a:/var/cache/skymend"]
  replica-b:
    <<: *replica
    volumes: [*inbox, "kernels-b:/var/cache/skymend"]

  database:
    image: postgres:15-bookworm
    environment:
      POSTGRES_USER: skymend
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    networks: [inside]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=skymend]
      interval: 2s
      retries: 30
    restart: unless-stopped

  proxy:
    image: caddy:2
    environment:
      SITE: ${SITE:-localhost}
      TLS: ${TLS:-}
      REPLICAS: replica-a:8000 replica-b:8000
      NO_PROXY: replica-a,replica-b
    ports: ["443:443"]
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - ./certificates:/certificates:ro
      - certificates:/data
    networks: [inside, outside]
    restart: unless-stopped

networks:
  inside:
    internal: true
  outside:

volumes:
  certificates:
  database:
  kernels-a:
  kernels-b:
