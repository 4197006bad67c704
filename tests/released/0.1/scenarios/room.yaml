# A room of 7 m by 4 m with two pillars.
format: 1
world:
  boxes:
  - {min: [-3, -3, -1], max: [6, 3, 0]}
  - {min: [-3, -3, 2.6], max: [6, 3, 3.6]}
  - {min: [-3, -3, 0], max: [-2, 3, 2.6]}
  - {min: [5, -3, 0], max: [6, 3, 2.6]}
  - {min: [-3, -3, 0], max: [6, -2, 2.6]}
  - {min: [-3, 2, 0], max: [6, 3, 2.6]}
  - {min: [1, 1.5, 0], max: [1.6, 2, 2.6]}
  - {min: [4.2, -2, 0], max: [5, -1.3, 2.6]}
uavs:
- {name: red, start: [0, 0, 1], heading_deg: 10}
artifacts:
- {class: backpack, position: [3, 1, 0]}
- {class: extinguisher, position: [2.5, -1.2, 0]}
detector: modelled
