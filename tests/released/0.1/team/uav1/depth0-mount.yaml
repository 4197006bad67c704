format: 1
parent: lidar
child: camera
position_m: [0.000000, 0.000000, 0.000000]
orientation_xyzw: [-0.000000000, 0.000000000, -0.707106781, 0.707106781]
