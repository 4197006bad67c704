format: 1
scenarios: [room.yaml]
seeds: [7]
overrides:
  brief: {duration_s: 0.3}
