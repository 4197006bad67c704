# Forty generated worlds with hazards, three UAVs in each. The battery is short, so that it often decides when
# a UAV turns back.
format: 1
scenarios:
- {generate: {kind: tunnel, length_m: 300, seed: 101, hazards: 6}}
- {generate: {kind: urban, length_m: 150, seed: 102, hazards: 6}}
- {generate: {kind: cave, length_m: 300, seed: 103, hazards: 6}}
- {generate: {kind: mixed, length_m: 300, seed: 104, hazards: 6}}
- {generate: {kind: tunnel, length_m: 300, seed: 105, hazards: 6}}
- {generate: {kind: urban, length_m: 150, seed: 106, hazards: 6}}
- {generate: {kind: cave, length_m: 300, seed: 107, hazards: 6}}
- {generate: {kind: mixed, length_m: 300, seed: 108, hazards: 6}}
- {generate: {kind: tunnel, length_m: 300, seed: 109, hazards: 6}}
- {generate: {kind: urban, length_m: 150, seed: 110, hazards: 6}}
- {generate: {kind: cave, length_m: 300, seed: 111, hazards: 6}}
- {generate: {kind: mixed, length_m: 300, seed: 112, hazards: 6}}
- {generate: {kind: tunnel, length_m: 300, seed: 113, hazards: 6}}
- {generate: {kind: urban, length_m: 150, seed: 114, hazards: 6}}
- {generate: {kind: cave, length_m: 300, seed: 115, hazards: 6}}
- {generate: {kind: mixed, length_m: 300, seed: 116, hazards: 6}}
- {generate: {kind: tunnel, length_m: 300, seed: 117, hazards: 6}}
- {generate: {kind: urban, length_m: 150, seed: 118, hazards: 6}}
- {generate: {kind: cave, length_m: 300, seed: 119, hazards: 6}}
- {generate: {kind: mixed, length_m: 300, seed: 120, hazards: 6}}
- {generate: {kind: tunnel, length_m: 300, seed: 121, hazards: 6}}
- {generate: {kind: urban, length_m: 150, seed: 122, hazards: 6}}
- {generate: {kind: cave, length_m: 300, seed: 123, hazards: 6}}
- {generate: {kind: mixed, length_m: 300, seed: 124, hazards: 6}}
- {generate: {kind: tunnel, length_m: 300, seed: 125, hazards: 6}}
- {generate: {kind: urban, length_m: 150, seed: 126, hazards: 6}}
- {generate: {kind: cave, length_m: 300, seed: 127, hazards: 6}}
- {generate: {kind: mixed, length_m: 300, seed: 128, hazards: 6}}
- {generate: {kind: tunnel, length_m: 300, seed: 129, hazards: 6}}
- {generate: {kind: urban, length_m: 150, seed: 130, hazards: 6}}
- {generate: {kind: cave, length_m: 300, seed: 131, hazards: 6}}
- {generate: {kind: mixed, length_m: 300, seed: 132, hazards: 6}}
- {generate: {kind: tunnel, length_m: 300, seed: 133, hazards: 6}}
- {generate: {kind: urban, length_m: 150, seed: 134, hazards: 6}}
- {generate: {kind: cave, length_m: 300, seed: 135, hazards: 6}}
- {generate: {kind: mixed, length_m: 300, seed: 136, hazards: 6}}
- {generate: {kind: tunnel, length_m: 300, seed: 137, hazards: 6}}
- {generate: {kind: urban, length_m: 150, seed: 138, hazards: 6}}
- {generate: {kind: cave, length_m: 300, seed: 139, hazards: 6}}
- {generate: {kind: mixed, length_m: 300, seed: 140, hazards: 6}}
overrides:
  soak:
    conditions: field
    detector: modelled
    uavs: [{}, {launch_s: 10}, {launch_s: 20}]
    battery_s: 200
    duration_s: 300
