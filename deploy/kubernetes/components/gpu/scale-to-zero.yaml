apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: worker-gnn
spec:
  minReplicaCount: 0
  cooldownPeriod: 300
