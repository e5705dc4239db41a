# promtool test rules deploy/prometheus/alerts-test.yml
# Each series has one sample a minute.
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: the last coordinator stops, comes back, and then vanishes from discovery
    interval: 1m
    input_series:
      - series: up{job="muster-coordinator",instance="a"}
        values: 1 1 0 0 0 1 1 stale
      - series: up{job="muster-coordinator",instance="c"}
        values: 0x6 stale
    promql_expr_test:
      - {eval_time: 1m, expr: 'ALERTS{alertname="MusterCoordinatorDown",alertstate="firing"}', exp_samples: []}
      - {eval_time: 2m, expr: 'ALERTS{alertname="MusterCoordinatorDown",alertstate="firing"}', exp_samples: []}
      - eval_time: 3m
        expr: ALERTS{alertname="MusterCoordinatorDown",alertstate="firing"}
        exp_samples:
          - labels: ALERTS{alertname="MusterCoordinatorDown",alertstate="firing",severity="critical"}
            value: 1
      - {eval_time: 6m, expr: 'ALERTS{alertname="MusterCoordinatorDown",alertstate="firing"}', exp_samples: []}
      - eval_time: 9m
        expr: ALERTS{alertname="MusterCoordinatorDown",alertstate="firing"}
        exp_samples:
          - labels: ALERTS{alertname="MusterCoordinatorDown",alertstate="firing",severity="critical"}
            value: 1

  - name: a restart is no alert, and a long absence is
    interval: 1m
    input_series:
      - series: up{job="muster-worker-qubo",instance="b"}
        values: 1 0 0 1 0x7 1
      - series: up{job="other"}
        values: 0x12
    promql_expr_test:
      - {eval_time: 2m, expr: 'ALERTS{alertname="MusterInstanceDown",alertstate="firing"}', exp_samples: []}
      - eval_time: 10m
        expr: ALERTS{alertname="MusterInstanceDown",alertstate="firing"}
        exp_samples:
          - labels: ALERTS{alertname="MusterInstanceDown",alertstate="firing",severity="warning",job="muster-worker-qubo",instance="b"}
            value: 1
      - {eval_time: 12m, expr: 'ALERTS{alertname="MusterInstanceDown",alertstate="firing"}', exp_samples: []}

  - name: Kafka goes away
    interval: 1m
    input_series:
      - series: muster_kafka_reachable{job="muster-coordinator",instance="a"}
        values: 1 0 0 0 1
    promql_expr_test:
      - {eval_time: 1m, expr: 'ALERTS{alertname="MusterKafkaUnreachable",alertstate="firing"}', exp_samples: []}
      - eval_time: 3m
        expr: ALERTS{alertname="MusterKafkaUnreachable",alertstate="firing"}
        exp_samples:
          - labels: ALERTS{alertname="MusterKafkaUnreachable",alertstate="firing",severity="critical",job="muster-coordinator",instance="a"}
            value: 1
      - {eval_time: 4m, expr: 'ALERTS{alertname="MusterKafkaUnreachable",alertstate="firing"}', exp_samples: []}

  - name: Kafka cannot keep the state of share groups
    interval: 1m
    input_series:
      - series: muster_kafka_findings{job="muster-coordinator",instance="a",severity="problem"}
        values: 0 1 1 1 0
      - series: muster_kafka_findings{job="muster-coordinator",instance="b",severity="warning"}
        values: 1 1 1 1 1
    promql_expr_test:
      - {eval_time: 2m, expr: 'ALERTS{alertname="MusterKafkaMisconfigured",alertstate="firing"}', exp_samples: []}
      - eval_time: 3m
        expr: ALERTS{alertname="MusterKafkaMisconfigured",alertstate="firing"}
        exp_samples:
          - labels: ALERTS{alertname="MusterKafkaMisconfigured",alertstate="firing",severity="critical",job="muster-coordinator",instance="a"}
            value: 1
      - {eval_time: 4m, expr: 'ALERTS{alertname="MusterKafkaMisconfigured",alertstate="firing"}', exp_samples: []}

  - name: an old worker meets a newer pool
    interval: 1m
    input_series:
      - series: muster_pools_needing_upgrade{job="muster-worker-qubo",instance="b"}
        values: 0 1 0
    promql_expr_test:
      - {eval_time: 0m, expr: 'ALERTS{alertname="MusterUpgradeRequired",alertstate="firing"}', exp_samples: []}
      - eval_time: 1m
        expr: ALERTS{alertname="MusterUpgradeRequired",alertstate="firing"}
        exp_samples:
          - labels: ALERTS{alertname="MusterUpgradeRequired",alertstate="firing",severity="critical",job="muster-worker-qubo",instance="b"}
            value: 1
      - {eval_time: 2m, expr: 'ALERTS{alertname="MusterUpgradeRequired",alertstate="firing"}', exp_samples: []}

  - name: the lag is unknown
    interval: 1m
    input_series:
      - series: muster_queue_lag{worker="qubo",lane="fast"}
        values: 0 NaN NaN NaN NaN NaN NaN NaN 0
    promql_expr_test:
      - {eval_time: 0m, expr: 'ALERTS{alertname="MusterLagUnknown",alertstate="firing"}', exp_samples: []}
      - eval_time: 7m
        expr: ALERTS{alertname="MusterLagUnknown",alertstate="firing"}
        exp_samples:
          - labels: ALERTS{alertname="MusterLagUnknown",alertstate="firing",severity="warning"}
            value: 1
      - {eval_time: 8m, expr: 'ALERTS{alertname="MusterLagUnknown",alertstate="firing"}', exp_samples: []}

  - name: workers stop, jobs arrive, and workers return
    interval: 1m
    input_series:
      - series: muster_queue_lag{worker="qubo",lane="fast"}
        values: 5 0 0 0 10 20 30 30 0
      - series: muster_queue_members{worker="qubo",lane="fast"}
        values: 1 0 0 0 0 0 0 1 1
    promql_expr_test:
      - {eval_time: 3m, expr: 'ALERTS{alertname="MusterNoQuboWorkers",alertstate="firing"}', exp_samples: []}
      - eval_time: 6m
        expr: ALERTS{alertname="MusterNoQuboWorkers",alertstate="firing"}
        exp_samples:
          - labels: ALERTS{alertname="MusterNoQuboWorkers",alertstate="firing",severity="critical",worker="qubo"}
            value: 1
      - {eval_time: 7m, expr: 'ALERTS{alertname="MusterNoQuboWorkers",alertstate="firing"}', exp_samples: []}

  - name: GNN workers may scale to zero, and get time to start
    interval: 1m
    input_series:
      - series: muster_queue_lag{worker="gnn",lane="long"}
        values: 0x19 1x20
      - series: muster_queue_members{worker="gnn",lane="long"}
        values: 0x38 1
    promql_expr_test:
      - {eval_time: 19m, expr: 'ALERTS{alertname="MusterNoGnnWorkers",alertstate="firing"}', exp_samples: []}
      - {eval_time: 30m, expr: 'ALERTS{alertname="MusterNoGnnWorkers",alertstate="firing"}', exp_samples: []}
      - eval_time: 36m
        expr: ALERTS{alertname="MusterNoGnnWorkers",alertstate="firing"}
        exp_samples:
          - labels: ALERTS{alertname="MusterNoGnnWorkers",alertstate="firing",severity="critical",worker="gnn"}
            value: 1
      - {eval_time: 39m, expr: 'ALERTS{alertname="MusterNoGnnWorkers",alertstate="firing"}', exp_samples: []}

  - name: single jobs wait behind running workers, but not for GNN workers that are starting
    interval: 1m
    input_series:
      - series: muster_queue_oldest_age_seconds{worker="qubo",lane="fast"}
        values: 0 45x7 1
      - series: muster_queue_members{worker="qubo",lane="fast"}
        values: 1x9
      - series: muster_queue_oldest_age_seconds{worker="gnn",lane="fast"}
        values: 0+60x9
      - series: muster_queue_members{worker="gnn",lane="fast"}
        values: 0x9
    promql_expr_test:
      - {eval_time: 4m, expr: 'ALERTS{alertname="MusterSingleJobsWaiting",alertstate="firing"}', exp_samples: []}
      - eval_time: 8m
        expr: ALERTS{alertname="MusterSingleJobsWaiting",alertstate="firing"}
        exp_samples:
          - labels: ALERTS{alertname="MusterSingleJobsWaiting",alertstate="firing",severity="warning",worker="qubo"}
            value: 1
      - {eval_time: 9m, expr: 'ALERTS{alertname="MusterSingleJobsWaiting",alertstate="firing"}', exp_samples: []}

  - name: a batch waits and waits
    interval: 1m
    input_series:
      - series: muster_queue_oldest_age_seconds{worker="gnn",lane="bulk"}
        values: 0+60x45 0
    promql_expr_test:
      - {eval_time: 35m, expr: 'ALERTS{alertname="MusterBacklogOld",alertstate="firing"}', exp_samples: []}
      - eval_time: 45m
        expr: ALERTS{alertname="MusterBacklogOld",alertstate="firing"}
        exp_samples:
          - labels: ALERTS{alertname="MusterBacklogOld",alertstate="firing",severity="warning",worker="gnn",lane="bulk"}
            value: 1
      - {eval_time: 46m, expr: 'ALERTS{alertname="MusterBacklogOld",alertstate="firing"}', exp_samples: []}

  - name: failures go from 1% to 20%
    interval: 1m
    input_series:
      - series: muster_jobs_total{solver="auto",outcome="done"}
        values: 0+100x40
      - series: muster_jobs_total{solver="auto",outcome="failed"}
        values: 0+1x20 45+25x19
    promql_expr_test:
      - {eval_time: 20m, expr: 'ALERTS{alertname="MusterJobsFailing",alertstate="firing"}', exp_samples: []}
      - eval_time: 35m
        expr: ALERTS{alertname="MusterJobsFailing",alertstate="firing"}
        exp_samples:
          - labels: ALERTS{alertname="MusterJobsFailing",alertstate="firing",severity="warning"}
            value: 1

  - name: one dead letter
    interval: 1m
    input_series:
      - series: muster_dead_letters_total{worker="qubo",cause="poison"}
        values: 0 0 1x20
    promql_expr_test:
      - {eval_time: 1m, expr: 'ALERTS{alertname="MusterDeadLetters",alertstate="firing"}', exp_samples: []}
      - eval_time: 3m
        expr: ALERTS{alertname="MusterDeadLetters",alertstate="firing"}
        exp_samples:
          - labels: ALERTS{alertname="MusterDeadLetters",alertstate="firing",severity="warning",worker="qubo",cause="poison"}
            value: 1
      - {eval_time: 20m, expr: 'ALERTS{alertname="MusterDeadLetters",alertstate="firing"}', exp_samples: []}

  - name: one lost worker is no alert, and a steady loss is
    interval: 1m
    input_series:
      - series: muster_redeliveries_total{worker="qubo",lane="long"}
        values: 0 50x19 51+1x20
    promql_expr_test:
      - {eval_time: 4m, expr: 'ALERTS{alertname="MusterRedeliveries",alertstate="firing"}', exp_samples: []}
      - {eval_time: 18m, expr: 'ALERTS{alertname="MusterRedeliveries",alertstate="firing"}', exp_samples: []}
      - eval_time: 40m
        expr: ALERTS{alertname="MusterRedeliveries",alertstate="firing"}
        exp_samples:
          - labels: ALERTS{alertname="MusterRedeliveries",alertstate="firing",severity="warning",worker="qubo"}
            value: 1

  - name: failing probes are no alert, and failing requests are
    interval: 1m
    input_series:
      - series: muster_http_requests_seconds_count{route="/readyz",status="5xx"}
        values: 0+100x25
      - series: muster_http_requests_seconds_count{route="/v1/jobs",status="2xx"}
        values: 0+100x25
      - series: muster_http_requests_seconds_count{route="/v1/jobs",status="5xx"}
        values: 0x12 50+50x12
    promql_expr_test:
      - {eval_time: 12m, expr: 'ALERTS{alertname="MusterHttpErrors",alertstate="firing"}', exp_samples: []}
      - eval_time: 25m
        expr: ALERTS{alertname="MusterHttpErrors",alertstate="firing"}
        exp_samples:
          - labels: ALERTS{alertname="MusterHttpErrors",alertstate="firing",severity="critical"}
            value: 1

  - name: live data fills the heap
    interval: 1m
    input_series:
      - series: jvm_gc_live_data_size_bytes{job="muster-worker-qubo",instance="b"}
        values: 50x11 95x12
      - series: jvm_gc_max_data_size_bytes{job="muster-worker-qubo",instance="b"}
        values: 100x24
    promql_expr_test:
      - {eval_time: 11m, expr: 'ALERTS{alertname="MusterHeapNearlyFull",alertstate="firing"}', exp_samples: []}
      - eval_time: 24m
        expr: ALERTS{alertname="MusterHeapNearlyFull",alertstate="firing"}
        exp_samples:
          - labels: ALERTS{alertname="MusterHeapNearlyFull",alertstate="firing",severity="warning",job="muster-worker-qubo",instance="b"}
            value: 1

  - name: a model cannot be read
    interval: 1m
    input_series:
      - series: muster_gnn_registry_damaged_total
        values: 0 0 1x20
    promql_expr_test:
      - {eval_time: 1m, expr: 'ALERTS{alertname="MusterModelsDamaged",alertstate="firing"}', exp_samples: []}
      - eval_time: 3m
        expr: ALERTS{alertname="MusterModelsDamaged",alertstate="firing"}
        exp_samples:
          - labels: ALERTS{alertname="MusterModelsDamaged",alertstate="firing",severity="warning"}
            value: 1
      - {eval_time: 20m, expr: 'ALERTS{alertname="MusterModelsDamaged",alertstate="firing"}', exp_samples: []}

  - name: a conflict that is mended soon is no alert, and one that stays is
    interval: 1m
    input_series:
      - series: muster_bookings_in_conflict
        values: 1x20 0x10 2x40
    promql_expr_test:
      - {eval_time: 40m, expr: 'ALERTS{alertname="MusterBookingsInConflict",alertstate="firing"}', exp_samples: []}
      - eval_time: 70m
        expr: ALERTS{alertname="MusterBookingsInConflict",alertstate="firing"}
        exp_samples:
          - labels: ALERTS{alertname="MusterBookingsInConflict",alertstate="firing",severity="warning"}
            value: 1

  - name: a busy pool is no alert, and a full one is
    interval: 1m
    input_series:
      - series: muster_booked_share_max
        values: 0.85x70 0.95x70
    promql_expr_test:
      - {eval_time: 70m, expr: 'ALERTS{alertname="MusterPoolNearlyFull",alertstate="firing"}', exp_samples: []}
      - eval_time: 140m
        expr: ALERTS{alertname="MusterPoolNearlyFull",alertstate="firing"}
        exp_samples:
          - labels: ALERTS{alertname="MusterPoolNearlyFull",alertstate="firing",severity="warning"}
            value: 1

  - name: a disk fills up, and is cleared
    interval: 1m
    input_series:
      - series: muster_disk_free_bytes{job="muster-coordinator",instance="a"}
        values: 5e9 5e8x6 5e9
    promql_expr_test:
      - {eval_time: 5m, expr: 'ALERTS{alertname="MusterDiskNearlyFull",alertstate="firing"}', exp_samples: []}
      - eval_time: 6m
        expr: ALERTS{alertname="MusterDiskNearlyFull",alertstate="firing"}
        exp_samples:
          - labels: ALERTS{alertname="MusterDiskNearlyFull",alertstate="firing",severity="warning",job="muster-coordinator",instance="a"}
            value: 1
      - {eval_time: 8m, expr: 'ALERTS{alertname="MusterDiskNearlyFull",alertstate="firing"}', exp_samples: []}
