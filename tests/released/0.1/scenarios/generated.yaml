format: 1
world:
  generate: {kind: tunnel, seed: 3, length_m: 30, hazards: 1}
