apiVersion: apps/v1
kind: Deployment
metadata:
  name: worker-gnn
spec:
  strategy:
    # There may be no spare GPU for a new pod until an old one has gone.
    rollingUpdate: {maxSurge: 0, maxUnavailable: 1}
  template:
    spec:
      tolerations:
        - {key: nvidia.com/gpu, operator: Exists, effect: NoSchedule}
      containers:
        - name: muster
          image: muster-worker-gnn-gpu:0.1.0
          env:
            - {name: MUSTER_DEVICE, value: gpu}
            - {name: MUSTER_GNN_MEMORY, value: "8192"}
          resources:
            requests: {memory: 8Gi, nvidia.com/gpu: "1"}
            limits: {memory: 8Gi, nvidia.com/gpu: "1"}
