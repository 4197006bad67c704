format: 1
parent: body
child: lidar
position_m: [0.1, 0, 0.12]
orientation_xyzw: [0, 0, 0, 1]
