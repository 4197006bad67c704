format: 1
parent: lidar
child: camera
position_m: [0.000000, 0.000000, 0.000000]
orientation_xyzw: [-0.640856382, 0.298836239, -0.298836239, 0.640856382]
