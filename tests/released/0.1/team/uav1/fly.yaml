format: 1
mission_start: 1797831251.595
duration_s: 200
radio: {listen: '127.0.0.1:0', peers: ['127.0.0.1:53365'], key_file: ../team.key, rate_kbps: 333.3333333333333}
bounds: {min: [-2, -2, -0.5], max: [60, 2, 2.6]}
name: 'red'
id: 1
start: start.yaml
log_mb_per_s: 0
vehicle: {mass_kg: 3.3, max_thrust_n: 70.59546432, radius_m: 0.38, rest_height_m: 0.16}
autopilot: {link: 'udpout:127.0.0.1:59236', endurance_s: 180, battery_reserve: 0}
ros: {domain: 100, interface: lo}
lidar: {topic: /uav1/points, mount: lidar-mount.yaml, columns: 256, rings: 16, vertical_fov_deg: 90, min_range_m: 0.3, max_range_m: 50, sweep_s: 0.1}
imu: {topic: /uav1/imu}
depth_cameras:
- {topic: /uav1/depth0/image, info_topic: /uav1/depth0/camera_info, mount: depth0-mount.yaml, horizontal_fov_deg: 90, vertical_fov_deg: 73.7398, max_range_m: 8}
- {topic: /uav1/depth1/image, info_topic: /uav1/depth1/camera_info, mount: depth1-mount.yaml, horizontal_fov_deg: 90, vertical_fov_deg: 73.7398, max_range_m: 8}
cameras:
- {topic: /uav1/camera0/image, calibration: camera0.yaml, mount: camera0-mount.yaml}
- {topic: /uav1/camera1/image, calibration: camera1.yaml, mount: camera1-mount.yaml}
- {topic: /uav1/camera2/image, calibration: camera2.yaml, mount: camera2-mount.yaml}
- {topic: /uav1/camera3/image, calibration: camera3.yaml, mount: camera3-mount.yaml}
return_to: start
strategy: dead_end
enhance_paths: true
cooperate: true
localization: inertial
settings:
  scan_filter:
    dust_range_m: 5
    dust_intensity: 30
    drop_strays: true
  landing_spot:
    size_m: 1
    max_slope_deg: 12
    max_bump_m: 0.04
    depth_noise: 0.01
  odometry:
    cell_m: 1
    points_per_scan: 3000
    range_sigma_m: 0.03
    gyro_noise_radps_rthz: 0.0007
    accelerometer_noise_mps2_rthz: 0.002
    gyro_walk_radps_rts: 2.0e-05
    accelerometer_walk_mps2_rts: 0.0004
  estimator:
    compensate_latency: true
    heading_blend_s: 0.2
    blend_s: 0.1
  dense_map:
    cell_m: 0.2
    hit_range_m: 20
    free_range_m: 15
  sphere_map:
    min_clearance_m: 0.47
    risk_weight: 1.5
    update_radius_m: 16
    samples: 160
  search:
    frontier_base: 70
    frontier_gain: 80
    least_unknown_share: 0.04
    surface_gain: 0.6
    major_surface_facets: 12
    least_surface_facets: 0.5
    depth_weight: 0.6
    visit_limit_s: 20
    goal_timeout_s: 10
  planner:
    comfort_clearance_m: 1.4
    carrot_m: 16
    narrow_speed_mps: 0.45
    speed_per_clearance_per_s: 4.2
    cautious_speed_mps: 1.5
  limits:
    speed_mps: 1.5
    vertical_speed_mps: 2
    acceleration_mps2: 2
    jerk_mps3: 15
    snap_mps4: 200
    heading_rate_radps: 1
    heading_acceleration_radps2: 2
    emergency_acceleration_mps2: 5
  controller:
    horizontal_position_gain: 6
    horizontal_velocity_gain: 4
    vertical_position_gain: 15
    vertical_velocity_gain: 8
    tilt_gain: 9
    heading_gain: 4
    max_tilt_deg: 40
    rate_lag_s: 0.04
    nod_deg: 1.5
  vision:
    min_score: 0.9
  artifacts:
    detections_to_confirm: 4
    glimpse_lifetime_s: 60
  mission:
    await_base_approval: true
    takeoff_delay_s: 2
    hover_height_m: 1.2
    return_factor: 1.15
    return_reserve_s: 30
    least_link_quality: 0.7
    look_again: true
