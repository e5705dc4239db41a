# Scales the workers on lag. It needs KEDA, which cannot read a share group and so asks Prometheus.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - worker-qubo.yaml
  - worker-gnn.yaml
