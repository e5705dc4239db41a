# Puts the GNN workers on GPUs, and stops them all when idle. List it after autoscaling.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - path: worker-gnn.yaml
  - path: scale-to-zero.yaml
