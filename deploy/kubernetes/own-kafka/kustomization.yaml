# As gpu, on your own Kafka. The Secret muster-kafka holds its client.properties.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: muster
resources:
  - ../base
components:
  - ../components/monitoring
  - ../components/autoscaling
  - ../components/gpu
configMapGenerator:
  - name: muster
    behavior: merge
    literals:
      # Put your brokers here.
      - MUSTER_KAFKA=kafka.example.com:9093
      - MUSTER_KAFKA_CONFIG=/etc/muster/kafka/client.properties
