format: 1
parent: body
child: lidar
position_m: [0.000000, 0.000000, 0.000000]
orientation_xyzw: [0.000000000, 0.000000000, 0.000000000, 1.000000000]
