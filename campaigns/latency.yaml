# Control error against the odometry's latency, with and without the estimator's compensation.
format: 1
scenarios:
- generate: {kind: tunnel, length_m: 150, seed: 1}
  set: {conditions: field, detector: modelled, battery_s: 60, duration_s: 70}
seeds: [1]
overrides:
  with-0_05: {odometry_latency_s: 0.05, settings.estimator.compensate_latency: true}
  with-0_2: {odometry_latency_s: 0.2, settings.estimator.compensate_latency: true}
  with-0_3: {odometry_latency_s: 0.3, settings.estimator.compensate_latency: true}
  with-0_5: {odometry_latency_s: 0.5, settings.estimator.compensate_latency: true}
  with-1_0: {odometry_latency_s: 1.0, settings.estimator.compensate_latency: true}
  without-0_05: {odometry_latency_s: 0.05, settings.estimator.compensate_latency: false}
  without-0_2: {odometry_latency_s: 0.2, settings.estimator.compensate_latency: false}
  without-0_3: {odometry_latency_s: 0.3, settings.estimator.compensate_latency: false}
  without-0_5: {odometry_latency_s: 0.5, settings.estimator.compensate_latency: false}
  without-1_0: {odometry_latency_s: 1.0, settings.estimator.compensate_latency: false}
