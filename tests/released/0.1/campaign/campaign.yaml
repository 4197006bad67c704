format: 1
scenarios:
- ../scenarios/room.yaml
- {file: ../scenarios/room.yaml, name: far-base, set: {base: [4, 0, 0.5]}}
- generate: {kind: tunnel, length_m: 30, seed: 3}
  set: {detector: modelled}
seeds: {from: 4, to: 4}
overrides:
  brief: {duration_s: 0.3, sensors.lidar: {columns: 32, rings: 4}}
