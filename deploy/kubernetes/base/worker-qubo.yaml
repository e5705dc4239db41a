# It has no replica count, which would undo the autoscaler's at each apply.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: worker-qubo
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: worker-qubo}
  template:
    metadata:
      labels: {app.kubernetes.io/name: worker-qubo}
    spec:
      containers:
        - name: muster
          image: muster-worker-qubo:0.1.0
          args: [worker-qubo]
          env:
            - {name: MUSTER_PORT, value: "8081"}
            # With no CPU limit the JVM would count the cores of the whole node.
            - {name: MUSTER_THREADS, value: "2"}
            # The rest of the memory is for CP-SAT.
            - {name: JAVA_OPTS, value: "-XX:MaxRAMPercentage=50"}
          ports:
            - {name: http, containerPort: 8081}
          resources:
            requests: {cpu: "2", memory: 4Gi, ephemeral-storage: 1Gi}
            limits: {memory: 4Gi}
---
# For Prometheus: this name resolves to every pod, ready or not.
apiVersion: v1
kind: Service
metadata:
  name: worker-qubo
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/name: worker-qubo}
  ports:
    - {name: http, port: 8081, targetPort: http}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: worker-qubo
spec:
  maxUnavailable: 25%
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app.kubernetes.io/name: worker-qubo}
