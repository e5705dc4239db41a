# A whole monitored cluster, with GNN workers on GPUs.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: muster
resources:
  - ../base
components:
  - ../components/kafka
  - ../components/monitoring
  - ../components/autoscaling
  - ../components/gpu
