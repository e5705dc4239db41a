# What the coordinator's pods and the workers' have in common.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    metadata:
      labels: {kafka-client: "true"}
    spec:
      # A worker needs up to 25 s to hand its work back.
      terminationGracePeriodSeconds: 45
      automountServiceAccountToken: false
      # Links would turn a Service's name into variables such as MUSTER_PORT.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: muster
          envFrom:
            - configMapRef: {name: muster}
          # /healthz answers while Kafka is away, so an outage of Kafka restarts nothing.
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 90
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
            - {name: kafka-credentials, mountPath: /etc/muster/kafka, readOnly: true}
      volumes:
        - name: tmp
          emptyDir: {}
        - name: kafka-credentials
          secret: {secretName: muster-kafka, optional: true, defaultMode: 0440}
