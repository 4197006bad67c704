format: 1
parent: world
child: body
position_m: [0.000000, 0.000000, 0.160000]
orientation_xyzw: [0.000000000, 0.000000000, 0.087155743, 0.996194698]
