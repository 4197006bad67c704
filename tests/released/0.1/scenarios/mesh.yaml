format: 1
world: {mesh: floor.obj, scale: 0.01, up: y}
bounds: {min: [-2, -2, -0.5], max: [5, 2, 2.6]}
uavs: [{start: [0, 0, 1]}]
artifacts: artifacts.csv
