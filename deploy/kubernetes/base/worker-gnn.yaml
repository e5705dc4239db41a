# It has no replica count, which would undo the autoscaler's at each apply.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: worker-gnn
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: worker-gnn}
  template:
    metadata:
      labels: {app.kubernetes.io/name: worker-gnn}
    spec:
      containers:
        - name: muster
          image: muster-worker-gnn:0.1.0
          args: [worker-gnn]
          env:
            - {name: MUSTER_PORT, value: "8082"}
            - {name: MUSTER_DEVICE, value: cpu}
            - {name: MUSTER_GNN_THREADS, value: "2"}
            - {name: MUSTER_GNN_MEMORY, value: "1024"}
            # The rest of the memory is for libtorch and its tensors.
            - {name: JAVA_OPTS, value: "-XX:MaxRAMPercentage=50"}
          ports:
            - {name: http, containerPort: 8082}
          resources:
            requests: {cpu: "2", memory: 4Gi, ephemeral-storage: 1Gi}
            limits: {memory: 4Gi}
---
# For Prometheus: this name resolves to every pod, ready or not.
apiVersion: v1
kind: Service
metadata:
  name: worker-gnn
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/name: worker-gnn}
  ports:
    - {name: http, port: 8082, targetPort: http}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: worker-gnn
spec:
  maxUnavailable: 25%
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app.kubernetes.io/name: worker-gnn}
