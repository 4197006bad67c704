# The table of mission results. The scenario files name third-party worlds and are not in this repository: give their
# folder with --scenarios or MYOTIS_SCENARIOS.
format: 1
scenarios:
- tunnel-small.yaml
- lava-tube.yaml
- pillar-mine.yaml
- cave.yaml
- tunnel-deep.yaml
- tunnel-maze.yaml
seeds: [1, 2, 3]
overrides:
  field: {conditions: field}
