# Compose and Kubernetes share this file: in both, a service's name resolves to every one of its replicas.
global:
  scrape_interval: 10s
  evaluation_interval: 10s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: muster-coordinator
    dns_sd_configs:
      - {names: [coordinator], type: A, port: 8080, refresh_interval: 10s}
  - job_name: muster-worker-qubo
    dns_sd_configs:
      - {names: [worker-qubo], type: A, port: 8081, refresh_interval: 10s}
  - job_name: muster-worker-gnn
    dns_sd_configs:
      - {names: [worker-gnn], type: A, port: 8082, refresh_interval: 10s}
