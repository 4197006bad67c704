# Residual 0.0 mm from 4 points on the robot; uncertain by 0.09°
format: 1
parent: world
child: body
position_m: [1.000001, -0.500002, 0.160000]
orientation_xyzw: [-0.000001635, -0.000000438, 0.258825180, 0.965924182]
