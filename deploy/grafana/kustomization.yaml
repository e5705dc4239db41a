apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
configMapGenerator:
  - name: grafana-settings
    envs: [grafana.env]
  - name: grafana-datasources
    files: [provisioning/datasources/prometheus.yml]
  - name: grafana-providers
    files: [provisioning/dashboards/muster.yml]
  - name: grafana-dashboards
    files: [dashboards/service.json, dashboards/gnn.json]
