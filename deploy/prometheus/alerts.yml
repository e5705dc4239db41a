# Every coordinator reports the same queues, and an unknown reading is NaN.
groups:
  - name: muster
    rules:
      - alert: MusterCoordinatorDown
        expr: (sum(up{job="muster-coordinator"}) or vector(0)) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: No coordinator answers
          action: Read the coordinator's log. Accepted jobs are safe in Kafka, but nothing new is accepted and the other queue alerts are blind.

      - alert: MusterInstanceDown
        expr: up{job=~"muster-.+"} == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.job }} at {{ $labels.instance }} does not answer"
          action: Read its log; a wrong setting or an unsafe topic is named on the last line. Its jobs pass to other workers.

      - alert: MusterKafkaUnreachable
        expr: muster_kafka_reachable == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.job }} at {{ $labels.instance }} cannot reach Kafka"
          action: Check the brokers and the network. Muster carries on by itself once Kafka answers.

      - alert: MusterKafkaMisconfigured
        expr: muster_kafka_findings{severity="problem"} > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.job }} at {{ $labels.instance }} has found a Kafka setting or a clock that stops or loses jobs"
          action: Run muster doctor with the service's options, or read its log. Both name the cause and the remedy.

      - alert: MusterLagUnknown
        expr: (count(muster_queue_lag >= 0) or vector(0)) == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: No coordinator can read the lag
          action: Check that Kafka is up and that Muster's user may Describe the groups; the autoscalers are on their fallback.

      - alert: MusterNoQuboWorkers
        expr: |
          sum by (worker) (muster_queue_lag{worker="qubo"}) > 0
          and sum by (worker) (muster_queue_members{worker="qubo"}) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Jobs are waiting and no OR-Tools worker is running
          action: Start worker-qubo, or read why it stops. Waiting jobs are kept until their expiry.

      - alert: MusterNoGnnWorkers
        expr: |
          sum by (worker) (muster_queue_lag{worker="gnn"}) > 0
          and sum by (worker) (muster_queue_members{worker="gnn"}) == 0
        for: 15m
        labels: {severity: critical}
        annotations:
          summary: Jobs have waited for a GNN worker for longer than a GPU node takes to start
          action: Start worker-gnn. On Kubernetes, see whether its pod is pending for want of a GPU, and whether KEDA reaches Prometheus.

      - alert: MusterSingleJobsWaiting
        expr: |
          max by (worker) (muster_queue_oldest_age_seconds{lane="fast"}) > 30
          and sum by (worker) (muster_queue_members{lane="fast"}) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Single jobs wait more than 30 s for a {{ $labels.worker }} worker
          action: Add workers of this kind, or lower --short-budget so that slow tasks leave the fast lane sooner.

      - alert: MusterBacklogOld
        expr: max by (worker, lane) (muster_queue_oldest_age_seconds{lane!="fast"}) > 1800
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Work in the {{ $labels.lane }} lane has waited more than 30 minutes for a {{ $labels.worker }} worker
          action: Add workers of this kind, or cancel batches that are no longer needed. Work fails at its expiry, 6 hours by default.

      - alert: MusterJobsFailing
        expr: sum(rate(muster_jobs_total{outcome="failed"}[10m])) / sum(rate(muster_jobs_total[10m])) > 0.05
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: More than 5% of jobs fail
          action: The coordinator logs each failed job's id; GET /v1/jobs/ID gives its reason.

      - alert: MusterDeadLetters
        expr: sum by (worker, cause) (increase(muster_dead_letters_total[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: A {{ $labels.worker }} worker gave up a request as {{ $labels.cause }}
          action: Read the dead-letters topic. Poison is a task that keeps killing its worker; undecodable is a producer's mistake.

      - alert: MusterRedeliveries
        expr: sum by (worker) (increase(muster_redeliveries_total[5m])) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Jobs keep being taken from {{ $labels.worker }} workers that lost them
          action: Look for workers that crash, are killed for memory, or pause for longer than Kafka's record lock.

      - alert: MusterUpgradeRequired
        expr: muster_pools_needing_upgrade > 0
        labels: {severity: critical}
        annotations:
          summary: A process has stopped serving a pool, as it does not understand one of its records
          action: Upgrade the process. Its log names the pool and the record. If no newer release wrote that, upload the pool again.

      - alert: MusterHttpErrors
        expr: |
          sum(rate(muster_http_requests_seconds_count{route=~"/v1/.+",status="5xx"}[5m]))
          / sum(rate(muster_http_requests_seconds_count{route=~"/v1/.+"}[5m])) > 0.05
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: More than 5% of API requests end in a server error
          action: For 503, check Kafka and whether a coordinator is replaying its topics; for 500, the coordinator's log has the cause.

      - alert: MusterHeapNearlyFull
        expr: jvm_gc_live_data_size_bytes{job=~"muster-.+"} / jvm_gc_max_data_size_bytes{job=~"muster-.+"} > 0.9
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.job }} at {{ $labels.instance }} has filled 90% of its heap"
          action: "Give it more memory, or delete pools that are not used: every process holds every pool."

      - alert: MusterDiskNearlyFull
        expr: muster_disk_free_bytes < 2^30
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The coordinator at {{ $labels.instance }} has under 1 GiB of disk left"
          action: Make room, or lower --retention. Under 32 MiB it refuses new work, and loses none that it has accepted.

      - alert: MusterModelsDamaged
        expr: sum(increase(muster_gnn_registry_damaged_total[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: GNN workers skipped stored models that they could not read
          action: The worker's log names them. Check for a second writer to the models topic, or for workers of different versions.

      - alert: MusterBookingsInConflict
        expr: max(muster_bookings_in_conflict) > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} bookings have a member who has left, lost capacity or gone away"
          action: Find them in the conflicts column of muster bookings list, and replace the member or release the booking.

      - alert: MusterPoolNearlyFull
        expr: max(muster_booked_share_max) > 0.9
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: Over 90% of a pool's capacity is booked today
          action: New tasks will find few people. Look for bookings with no end date and for long holds, or add experts.
