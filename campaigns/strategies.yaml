# The three search strategies, each with and without path enhancement. The battery is too short for the whole of each
# world, so that the order of the search matters.
format: 1
scenarios:
- generate: {kind: tunnel, length_m: 500, seed: 1}
  set: &one-short-flight {conditions: field, detector: modelled, battery_s: 200, duration_s: 230}
- generate: {kind: cave, length_m: 500, seed: 2}
  set: *one-short-flight
- generate: {kind: urban, length_m: 200, seed: 3}
  set: *one-short-flight
- generate: {kind: mixed, length_m: 500, seed: 4}
  set: *one-short-flight
seeds: [1, 2, 3]
overrides:
  greedy: {strategy: greedy, enhance_paths: false}
  greedy-enhanced: {strategy: greedy, enhance_paths: true}
  dead_end: {strategy: dead_end, enhance_paths: false}
  dead_end-enhanced: {strategy: dead_end, enhance_paths: true}
  tour: {strategy: tour, enhance_paths: false}
  tour-enhanced: {strategy: tour, enhance_paths: true}
