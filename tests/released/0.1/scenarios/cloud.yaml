format: 1
world:
  cloud: ../run/red/map.bt
  boxes: [{min: [-1, -1, 0], max: [1, 1, 0.5]}]
bounds: {min: [-2, -2, -0.5], max: [5, 2, 2.6]}
uavs: [{start: [0, 0, 1]}]
