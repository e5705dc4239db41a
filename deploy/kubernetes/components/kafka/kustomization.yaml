# A one-node Kafka. It has no replicas, so production should use the own-kafka overlay.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - kafka.yaml
configMapGenerator:
  - name: muster
    behavior: merge
    literals:
      - MUSTER_REPLICATION_FACTOR=1
