# A monitored Muster on one machine. docs/operations.md says more.
#
#   docker compose up --build --wait
#   docker compose up --wait --scale worker-qubo=3
#   docker compose --profile gpu up --build --wait --scale worker-gnn=0

x-confined: &confined
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: local

x-build: &build
  context: .
  dockerfile: deploy/docker/Dockerfile

x-environment: &environment
  MUSTER_HOST: 0.0.0.0
  MUSTER_LOG_FORMAT: ${MUSTER_LOG_FORMAT:-plain}
  MUSTER_LOG_LEVEL: ${MUSTER_LOG_LEVEL:-info}

x-healthcheck: &healthcheck
  interval: 5s
  timeout: 5s
  retries: 6
  start_period: 5m

x-service: &service
  <<: *confined
  # A worker needs up to 25 s to hand its work back.
  stop_grace_period: 40s
  depends_on:
    kafka:
      condition: service_healthy
  healthcheck:
    <<: *healthcheck
    test: [CMD, healthcheck, /readyz]

services:
  kafka:
    <<: *confined
    image: muster-broker:0.1.0
    build:
      <<: *build
      target: broker
    command: [broker]
    environment:
      <<: *environment
      MUSTER_KAFKA_PORT: "9092"
      MUSTER_ADVERTISED_HOST: kafka
      MUSTER_DATA: /var/lib/muster
      # Its port is not published, so only these containers and their host reach it.
      MUSTER_NO_AUTH: "true"
    volumes: ["kafka:/var/lib/muster"]
    stop_grace_period: 1m
    healthcheck:
      <<: *healthcheck
      test: [CMD, healthcheck]

  coordinator:
    <<: *service
    image: muster-coordinator:0.1.0
    build:
      <<: *build
      target: coordinator
    command: [coordinator]
    environment:
      <<: *environment
      MUSTER_KAFKA: kafka:9092
      MUSTER_REPLICATION_FACTOR: "1"
      MUSTER_PORT: "8080"
      MUSTER_DATA: /var/lib/muster
      # With no key the API is open, and so its port is published on loopback alone.
      MUSTER_API_KEY: ${MUSTER_API_KEY:-}
      MUSTER_NO_AUTH: "true"
      MUSTER_ALLOWED_HOST: coordinator
    ports: ["127.0.0.1:${API_PORT:-8080}:8080"]
    volumes: ["coordinator:/var/lib/muster"]

  # Workers have no name, port or volume of their own, so --scale can start any number.
  worker-qubo:
    <<: *service
    image: muster-worker-qubo:0.1.0
    build:
      <<: *build
      target: worker-qubo
    command: [worker-qubo]
    environment:
      <<: *environment
      MUSTER_KAFKA: kafka:9092
      MUSTER_REPLICATION_FACTOR: "1"
      MUSTER_PORT: "8081"

  worker-gnn:
    <<: *service
    image: muster-worker-gnn:0.1.0
    build:
      <<: *build
      target: worker-gnn
    command: [worker-gnn]
    environment:
      <<: *environment
      MUSTER_KAFKA: kafka:9092
      MUSTER_REPLICATION_FACTOR: "1"
      MUSTER_PORT: "8082"
      MUSTER_DEVICE: cpu

  worker-gnn-gpu:
    <<: *service
    profiles: [gpu]
    image: muster-worker-gnn-gpu:0.1.0
    build:
      <<: *build
      target: worker-gnn-gpu
    command: [worker-gnn]
    environment:
      <<: *environment
      MUSTER_KAFKA: kafka:9092
      MUSTER_REPLICATION_FACTOR: "1"
      MUSTER_PORT: "8082"
      MUSTER_DEVICE: gpu
      MUSTER_GNN_MEMORY: ${MUSTER_GNN_MEMORY:-8192}
    networks:
      default:
        # Prometheus finds it under this name.
        aliases: [worker-gnn]
    deploy:
      resources:
        reservations:
          devices:
            - driver: nvidia
              count: 1
              capabilities: [gpu]

  prometheus:
    <<: *confined
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:${PROMETHEUS_PORT:-9090}:9090"]
    volumes:
      - ./deploy/prometheus:/etc/prometheus:ro
      - prometheus:/prometheus
    healthcheck:
      <<: *healthcheck
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:9090/-/ready"]

  grafana:
    <<: *confined
    image: grafana/grafana:12.1.0
    env_file: deploy/grafana/grafana.env
    ports: ["127.0.0.1:${GRAFANA_PORT:-3000}:3000"]
    volumes:
      - ./deploy/grafana/provisioning/datasources:/etc/grafana/provisioning/datasources:ro
      - ./deploy/grafana/provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ./deploy/grafana/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana
    healthcheck:
      <<: *healthcheck
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:3000/api/health"]

volumes:
  kafka:
  coordinator:
  prometheus:
  grafana:
