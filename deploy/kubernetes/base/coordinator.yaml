apiVersion: apps/v1
kind: Deployment
metadata:
  name: coordinator
spec:
  replicas: 2
  strategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  selector:
    matchLabels: {app.kubernetes.io/name: coordinator}
  template:
    metadata:
      labels: {app.kubernetes.io/name: coordinator}
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: coordinator}
      containers:
        - name: muster
          image: muster-coordinator:0.1.0
          args: [coordinator]
          env:
            - {name: MUSTER_PORT, value: "8080"}
            - {name: MUSTER_DATA, value: /var/lib/muster}
            - {name: MUSTER_API_KEY_FILE, value: /etc/muster/api/keys}
            - {name: JAVA_OPTS, value: "-XX:MaxRAMPercentage=60"}
          ports:
            - {name: http, containerPort: 8080}
          resources:
            requests: {cpu: "1", memory: 3Gi, ephemeral-storage: 10Gi}
            limits: {memory: 3Gi}
          lifecycle:
            # Keep serving until the Service has stopped sending requests here.
            preStop:
              exec: {command: [sleep, "5"]}
          volumeMounts:
            - {name: index, mountPath: /var/lib/muster}
            - {name: api-keys, mountPath: /etc/muster/api, readOnly: true}
      volumes:
        # A new pod rebuilds its index from Kafka.
        - name: index
          emptyDir: {}
        - name: api-keys
          secret:
            secretName: muster-api
            defaultMode: 0440
            items:
              - {key: keys, path: keys}
---
apiVersion: v1
kind: Service
metadata:
  name: api
spec:
  selector: {app.kubernetes.io/name: coordinator}
  ports:
    - {name: http, port: 8080, targetPort: http}
---
# For Prometheus: this name resolves to every pod, ready or not.
apiVersion: v1
kind: Service
metadata:
  name: coordinator
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/name: coordinator}
  ports:
    - {name: http, port: 8080, targetPort: http}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: coordinator
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app.kubernetes.io/name: coordinator}
