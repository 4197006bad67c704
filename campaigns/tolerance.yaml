# How much of each error is borne. Each override makes one error exact, on top of the others that `field` draws.
format: 1
scenarios: [doorway.yaml]
seeds: [1]
overrides:
  field: {}
  lidar_mount-3: {errors.lidar_mount_deg: [0, 3, 0]}
  lidar_mount-5-each: {errors.lidar_mount_deg: 5}
  lidar_mount-20: {errors.lidar_mount_deg: [0, 20, 0]}
  lidar_clock+0.1: {errors.lidar_clock_s: 0.1}
  lidar_clock-0.1: {errors.lidar_clock_s: -0.1}
  lidar_clock-0.2: {errors.lidar_clock_s: -0.2}
  range_bias-0.08: {errors.range_bias_m: 0.08}
  camera_mount-4-each: {errors.camera_mount_deg: 4}
  camera_clock-0.25: {errors.camera_clock_s: -0.25}
  gyro_bias-0.13-each: {errors.gyro_bias_radps: 0.13}
  vibration-3: {errors.vibration_mps2: 3}
  command_delay-0.1: {errors.command_delay_s: 0.1}
  command_delay-0.18: {errors.command_delay_s: 0.18}
  command_delay-0.3: {errors.command_delay_s: 0.3}
  mass+0.25: {errors.mass_share: 0.25}
  mass+1.3: {errors.mass_share: 1.3}
  thrust_curve-1: {errors.thrust_curve: 1}
  draught-4: {errors.draught_mps: 4}
