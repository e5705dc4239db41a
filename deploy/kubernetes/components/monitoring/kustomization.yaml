# Prometheus and Grafana, with the same files as under Compose.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - ../../../prometheus
  - ../../../grafana
  - prometheus.yaml
  - grafana.yaml
