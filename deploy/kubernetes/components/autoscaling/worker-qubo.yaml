apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: worker-qubo
spec:
  scaleTargetRef: {name: worker-qubo}
  minReplicaCount: 1
  maxReplicaCount: 20
  pollingInterval: 10
  fallback: {failureThreshold: 6, replicas: 2}
  # A threshold is the lag that one worker may have. Lag counts running records too.
  # ">= 0" drops an unknown reading, so that KEDA falls back instead of seeing an idle queue.
  triggers:
    - type: prometheus
      name: single-jobs
      metricType: AverageValue
      metadata:
        serverAddress: http://prometheus.muster.svc:9090
        query: max(muster_queue_lag{worker="qubo",lane="fast"} >= 0)
        threshold: "500"
        ignoreNullValues: "false"
    - type: prometheus
      name: batch-chunks
      metricType: AverageValue
      metadata:
        serverAddress: http://prometheus.muster.svc:9090
        query: max(muster_queue_lag{worker="qubo",lane="bulk"} >= 0)
        threshold: "50"
        ignoreNullValues: "false"
    - type: prometheus
      name: long-jobs
      metricType: AverageValue
      metadata:
        serverAddress: http://prometheus.muster.svc:9090
        query: sum(max by (lane) (muster_queue_lag{worker="qubo",lane=~"long|retry"} >= 0))
        threshold: "2"
        ignoreNullValues: "false"
