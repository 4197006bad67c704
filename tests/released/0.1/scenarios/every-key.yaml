format: 1
world:
  boxes:
    - min: [-3, -3, -1]
      max: [6, 3, 0]
    - min: [-3, -3, 2.6]
      max: [6, 3, 3.6]
    - min: [-3, -3, 0]
      max: [-2, 3, 2.6]
    - min: [5, -3, 0]
      max: [6, 3, 2.6]
    - min: [-3, -3, 0]
      max: [6, -2, 2.6]
    - min: [-3, 2, 0]
      max: [6, 3, 2.6]
    - min: [1, 1.5, 0]
      max: [1.6, 2, 2.6]
    - min: [4.2, -2, 0]
      max: [5, -1.3, 2.6]
bounds:
  min: [-2, -2, -0.5]
  max: [5, 2, 2.6]
uavs:
  - name: red
    start: [0, 0, 1]
    heading_deg: 10
    launch_s: 1
    withdraw_s: 50
    gate: [2, 0, 1.2]
  - name: blue
    start: [-1, 1, 1]
    heading_deg: -20
    launch_s: 30
base: [-1, -1, 0.5]
relays:
  - position: [4, 1.5, 0.5]
    from_s: 12
artifacts:
  - class: survivor
    position: [2, -1, 0]
    heading_deg: 0
  - class: backpack
    position: [2, 0, 0]
    heading_deg: 10
  - class: cellphone
    position: [2, 1, 0]
    heading_deg: 20
  - class: drill
    position: [2.9, -1, 0]
    heading_deg: 30
    mesh: wedge.obj
  - class: extinguisher
    position: [2.9, 0, 0]
    heading_deg: 40
  - class: helmet
    position: [2.9, 1, 0]
    heading_deg: 50
  - class: rope
    position: [3.8, -1, 0]
    heading_deg: 60
  - class: vent
    position: [3.8, 0, 0]
    heading_deg: 70
  - class: cube
    position: [3.8, 1, 0]
    heading_deg: 80
hazards:
  - kind: dust
    min: [2, -2, 0]
    max: [3, 2, 2]
    share: 0.3
    trigger:
      min: [1, -2, 0]
      max: [2, 2, 2]
  - kind: fog
    min: [3, -2, 0]
    max: [4, 0, 2]
  - kind: interference
    min: [3, 0, 0]
    max: [4, 2, 2]
    share: 0.1
  - kind: dark
    min: [4.9, -2, 0]
    max: [5.1, 2, 2]
  - kind: rockfall
    min: [4, 1, 0]
    max: [5, 2, 0.3]
  - kind: robot
    size: [0.5, 0.4, 0.3]
    path:
      - [2, -1, 0.2]
      - [3, -1, 0.2]
    speed_mps: 0.5
faults:
  - uav: red
    sensor: lidar
    kind: silent
    from_s: 20
    until_s: 21
  - uav: red
    sensor: imu
    kind: nan
    from_s: 21
    until_s: 22
  - uav: red
    sensor: depth
    kind: silent
    from_s: 22
    until_s: 23
  - uav: red
    sensor: cameras
    kind: nan
    from_s: 23
    until_s: 24
  - uav: red
    sensor: battery
    kind: silent
    from_s: 24
    until_s: 25
commands:
  - time_s: 10
    uav: blue
    command: explore_to_position
    position: [3, 0, 1]
  - time_s: 11
    uav: blue
    command: plan_to_position
    position: [3, 0, 1]
  - time_s: 12
    uav: blue
    command: set_return_position
    position: [3, 0, 1]
  - time_s: 13
    uav: blue
    command: stop
  - time_s: 14
    uav: blue
    command: land
  - time_s: 15
    uav: blue
    command: return_home
  - time_s: 16
    uav: blue
    command: resume
  - time_s: 17
    uav: blue
    command: block
    position: [3, 0, 1]
    radius_m: 0.5
    height_m: 2
  - time_s: 18
    uav: blue
    command: unblock
    position: [3, 0, 1]
    radius_m: 0.5
    height_m: 2
  - time_s: 19
    uav: blue
    command: approve_launch
  - time_s: 20
    uav: blue
    command: withdraw_launch
processes:
  autopilot: ardupilot
  imu: autopilot
  faults:
    - kind: autopilot_link
      uav: red
      from_s: 40
      until_s: 50
    - kind: pilot_takes_over
      uav: red
      from_s: 41
      until_s: 51
    - kind: uav_killed
      uav: red
      from_s: 42
      until_s: 52
    - kind: base_killed
      from_s: 43
      until_s: 53
    - kind: forged_packets
      from_s: 44
      until_s: 54
    - kind: replayed_packets
      from_s: 45
      until_s: 55
duration_s: 200
battery_s: 150
report_limit: 7
return_to: network
strategy: greedy
enhance_paths: false
cooperate: false
localization: lidar
odometry_latency_s: 0.08
detector: modelled
vehicle:
  mass_kg: 3.465
  inertia_kgm2:
    x: 0.03329
    y: 0.03329
    z: 0.06563
  rotor_offset_m: 0.1858
  thrust_coefficient: 2.743e-05
  torque_per_thrust_m: 0.01759
  max_rotor_speed_radps: 863.1
  rotor_lag_s: 0.0189
  rotor_drag: 0.189
  body_drag: 0.042
  radius_m: 0.399
  rest_height_m: 0.168
sensors:
  lidar:
    columns: 513
    rings: 33
    vertical_fov_deg: 94.5
    min_range_m: 0.315
    max_range_m: 52.5
    noise_m: 0.0315
  gyro:
    noise: 0.00945
    bias_mean: 0.01
    bias_sigma: 0.00525
    drift: 2.1e-05
    drift_time_s: 420
  accelerometer:
    noise: 0.02205
    bias_mean: 0.0525
    bias_sigma: 0.007875
    drift: 0.0003938
    drift_time_s: 183.8
  vibration: 0.01
  depth:
    min_range_m: 0.21
    max_range_m: 8.4
    noise_share: 0.0105
  detector:
    max_range_m: 15.75
    min_length_px: 10.5
    detection_share: 0.735
    edge_noise_share: 0.105
    wrong_class_share: 0.105
    false_box_share: 0.0105
radio:
  loss_at_1m_db: 42
  loss_per_decade_db: 26.25
  loss_per_bend_db: 10.5
  fading_db: 3.15
  max_loss_db: 107.1
  bitrate_bps: 1050000
  extra_loss: 0.01
settings:
  scan_filter:
    dust_range_m: 5.25
    dust_intensity: 31.5
    drop_strays: false
  landing_spot:
    size_m: 1.05
    max_slope_deg: 12.6
    max_bump_m: 0.042
    depth_noise: 0.0105
  odometry:
    cell_m: 1.05
    points_per_scan: 3001
    range_sigma_m: 0.0315
    gyro_noise_radps_rthz: 0.000735
    accelerometer_noise_mps2_rthz: 0.0021
    gyro_walk_radps_rts: 2.1e-05
    accelerometer_walk_mps2_rts: 0.00042
  estimator:
    compensate_latency: false
    heading_blend_s: 0.21
    blend_s: 0.105
  dense_map:
    cell_m: 0.21
    hit_range_m: 21
    free_range_m: 15.75
  sphere_map:
    min_clearance_m: 0.4935
    risk_weight: 1.575
    update_radius_m: 16.8
    samples: 161
  search:
    frontier_base: 73.5
    frontier_gain: 84
    least_unknown_share: 0.042
    surface_gain: 0.63
    major_surface_facets: 12.6
    least_surface_facets: 0.525
    depth_weight: 0.63
    visit_limit_s: 21
    goal_timeout_s: 10.5
  planner:
    comfort_clearance_m: 1.47
    carrot_m: 16.8
    narrow_speed_mps: 0.4725
    speed_per_clearance_per_s: 4.41
    cautious_speed_mps: 1.575
  limits:
    speed_mps: 4.2
    vertical_speed_mps: 2.1
    acceleration_mps2: 2.1
    jerk_mps3: 15.75
    snap_mps4: 210
    heading_rate_radps: 1.05
    heading_acceleration_radps2: 2.1
    emergency_acceleration_mps2: 5.25
  controller:
    horizontal_position_gain: 6.3
    horizontal_velocity_gain: 4.2
    vertical_position_gain: 15.75
    vertical_velocity_gain: 8.4
    tilt_gain: 9.45
    heading_gain: 4.2
    max_tilt_deg: 42
    rate_lag_s: 0.042
    nod_deg: 1.575
  vision:
    min_score: 0.945
  artifacts:
    detections_to_confirm: 5
    glimpse_lifetime_s: 63
  mission:
    await_base_approval: true
    takeoff_delay_s: 2.1
    hover_height_m: 1.26
    return_factor: 1.208
    return_reserve_s: 31.5
    least_link_quality: 0.735
    look_again: false
  base:
    merge_radius_m: 3.675
    first_report_s: 105
    early_share: 0.42
    final_phase_s: 126
