# The scenario of tolerance.yaml: a hall, a passage with a doorway 1.2 m wide, and a survivor round the corner.
format: 1
world:
  boxes:
  - {min: [-5, -5, -1], max: [41, 15, 0]}
  - {min: [-5, -5, 3], max: [41, 15, 4]}
  - {min: [-5, -5, 0], max: [-4, 15, 3]}
  - {min: [40, -5, 0], max: [41, 15, 3]}
  - {min: [-5, -5, 0], max: [41, -4, 3]}
  - {min: [-5, 14, 0], max: [41, 15, 3]}
  - {min: [-4, 4, 0], max: [6, 14, 3]}
  - {min: [6, 1.5, 0], max: [35, 14, 3]}
  - {min: [6, -4, 0], max: [40, -1.5, 3]}
  - {min: [24, -1.5, 0], max: [24.2, -0.6, 3]}
  - {min: [24, 0.6, 0], max: [24.2, 1.5, 3]}
  - {min: [24, -0.6, 2], max: [24.2, 0.6, 3]}
uavs:
- {start: [0, 0, 1]}
artifacts:
- {class: survivor, position: [36, 12.5, 0]}
conditions: field
detector: modelled
duration_s: 130
battery_s: 110
