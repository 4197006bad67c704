format: 1
world: {tiles: tiles.csv, scale: 0.01}
bounds: {min: [-2, -2, -0.5], max: [5, 2, 2.6]}
uavs: [{start: [0, 0, 1]}]
