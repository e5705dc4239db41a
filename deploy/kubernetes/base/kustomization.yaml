# Muster's own services. They need Kafka, and the Secret muster-api.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - namespace.yaml
  - coordinator.yaml
  - worker-qubo.yaml
  - worker-gnn.yaml
configMapGenerator:
  - name: muster
    literals:
      - MUSTER_HOST=0.0.0.0
      - MUSTER_KAFKA=kafka:9092
      - MUSTER_LOG_FORMAT=json
patches:
  - path: service-pod.yaml
    target: {kind: Deployment}
