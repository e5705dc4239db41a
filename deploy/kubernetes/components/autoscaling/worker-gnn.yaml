apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: worker-gnn
spec:
  scaleTargetRef: {name: worker-gnn}
  minReplicaCount: 1
  maxReplicaCount: 4
  pollingInterval: 10
  fallback: {failureThreshold: 6, replicas: 1}
  # A threshold is the lag that one worker may have. Lag counts running records too.
  # ">= 0" drops an unknown reading, so that KEDA falls back instead of seeing an idle queue.
  triggers:
    - type: prometheus
      name: single-jobs
      metricType: AverageValue
      metadata:
        serverAddress: http://prometheus.muster.svc:9090
        query: max(muster_queue_lag{worker="gnn",lane="fast"} >= 0)
        threshold: "256"
        ignoreNullValues: "false"
    - type: prometheus
      name: batch-chunks
      metricType: AverageValue
      metadata:
        serverAddress: http://prometheus.muster.svc:9090
        query: max(muster_queue_lag{worker="gnn",lane="bulk"} >= 0)
        threshold: "20"
        ignoreNullValues: "false"
    - type: prometheus
      name: long-jobs
      metricType: AverageValue
      metadata:
        serverAddress: http://prometheus.muster.svc:9090
        query: sum(max by (lane) (muster_queue_lag{worker="gnn",lane=~"long|retry"} >= 0))
        threshold: "4"
        ignoreNullValues: "false"
    # A worker that keeps up shows no lag, and must not be stopped for that.
    - type: prometheus
      name: recent-work
      metricType: AverageValue
      metadata:
        serverAddress: http://prometheus.muster.svc:9090
        query: (sum(rate(muster_worker_tasks_total{worker="gnn"}[5m])) > bool 0) or vector(0)
        threshold: "1"
        ignoreNullValues: "false"
