# A cluster on one machine. See docs/clusters.md.
#   docker compose up --detach --build --scale silo=3
#   docker compose run --rm client run scenarios/rts24-day.yaml --telemetry otlp
# Traces, metrics and logs are then at http://127.0.0.1:3000.
services:
  redis:
    image: redis:7.4.7
    command: ["redis-server", "--appendonly", "yes", "--save", "", "--dir", "/data"]
    volumes: ["runs:/data"]
    restart: unless-stopped
    healthcheck:
      # Without -e, the error that Redis gives while it loads would count as an answer.
      test: ["CMD", "redis-cli", "-e", "ping"]
      interval: 2s

  silo:
    build: .
    entrypoint: ["windfall-silo"]
    environment:
      WINDFALL_CLUSTER: redis:6379
      # Neither Redis nor a silo publishes a port, so only this file's own network reaches them.
      WINDFALL_LISTEN: 0.0.0.0
      WINDFALL_INSECURE: "true"
      WINDFALL_HEALTH_PORT: "8080"
      WINDFALL_TELEMETRY: otlp
      OTEL_EXPORTER_OTLP_ENDPOINT: http://viewer:4318
      OTEL_EXPORTER_OTLP_PROTOCOL: http/protobuf
      OTEL_METRIC_EXPORT_INTERVAL: "5000"
    depends_on:
      redis: { condition: service_healthy }
    restart: unless-stopped
    stop_grace_period: 30s
    healthcheck:
      # The image has no curl.
      test: ["CMD", "bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /health/ready HTTP/1.0\\r\\n\\r\\n' >&3 && grep -q '200 OK' <&3"]
      interval: 5s
      start_period: 30s

  viewer:
    image: grafana/otel-lgtm:0.11.17
    ports: ["127.0.0.1:3000:3000"]

  client:
    build: .
    profiles: ["client"]
    entrypoint: ["windfall"]
    command: ["status"]
    # Results are written into this folder as its owner: set WINDFALL_USER to "$(id -u):$(id -g)" if that is not 1000.
    user: "${WINDFALL_USER:-1000:1000}"
    volumes: [".:/work"]
    environment:
      WINDFALL_CLUSTER: redis:6379
      OTEL_EXPORTER_OTLP_ENDPOINT: http://viewer:4318
      OTEL_EXPORTER_OTLP_PROTOCOL: http/protobuf

volumes:
  runs:
