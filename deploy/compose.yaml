# The portal, Elasticsearch and PostgreSQL on one host. See docs/operating.md.
# The passwords go into addresses, so make them of letters and digits: openssl rand -hex 24
name: diancang

services:
  portal:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    init: true
    restart: unless-stopped
    ports:
      - 127.0.0.1:8000:8000
    environment:
      DIANCANG_ELASTICSEARCH_URL: http://elastic:${ELASTIC_PASSWORD:?set it in deploy/.env}@elasticsearch:9200
      DIANCANG_DATABASE_URL: postgresql://diancang:${POSTGRES_PASSWORD:?set it in deploy/.env}@postgres/diancang
      DIANCANG_BASE_URL: ${DIANCANG_BASE_URL:-}
      DIANCANG_CONTACT: ${DIANCANG_CONTACT:-}
      DIANCANG_TRUSTED_PROXIES: ${DIANCANG_TRUSTED_PROXIES:-0}
    volumes:
      - data:/data
    depends_on:
      elasticsearch:
        condition: service_healthy
      postgres:
        condition: service_healthy

  elasticsearch:
    image: elasticsearch:8.19.21
    restart: unless-stopped
    environment:
      discovery.type: single-node
      xpack.security.enabled: "true"
      ELASTIC_PASSWORD: ${ELASTIC_PASSWORD}
      ES_JAVA_OPTS: -Xms1g -Xmx1g
    volumes:
      - index:/usr/share/elasticsearch/data
    healthcheck:
      test: curl --silent --fail --user "elastic:$$ELASTIC_PASSWORD" http://localhost:9200/_cluster/health
      interval: 10s
      retries: 30

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: diancang
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes:
      - catalogue:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username diancang
      interval: 5s
      retries: 30

volumes:
  catalogue:
  data:
  index:
