# A Holybro X500 with an Ouster OS0-32, two depth cameras and four colour cameras. Every mount here is an example:
# measure yours, or name the files that `myotis calibrate` wrote. docs/hardware.md explains each key.
format: 1
name: red
id: 1

# The same instant for the base and for every UAV.
mission_start: 2026-05-04T09:30:00Z
duration_s: 3600

# Where the flight controller is while the UAV stands: 0.16 m above the floor. Or a file from `calibrate frame`.
start: {position: [0, 0, 0.16], heading_deg: 0}
# For first flights. Widen the bounds, and then drop the limits, as trust grows.
bounds: {min: [-2, -2, -0.5], max: [2, 2, 2.2]}
settings:
  limits: {speed_mps: 0.5, vertical_speed_mps: 0.5, acceleration_mps2: 1}

vehicle: {mass_kg: 3.3, max_thrust_n: 70, radius_m: 0.38, rest_height_m: 0.16}

# Its IMU serves, as there is no `imu.topic`. For that, ArduCopter must be 4.6 or later.
autopilot:
  link: serial:/dev/ttyUSB0:921600
  approval_channel: 7
  endurance_s: 1200

# Without this, it follows ROS_DOMAIN_ID and ROS_AUTOMATIC_DISCOVERY_RANGE. The interface is for an RViz elsewhere.
# ros: {domain: 0, interface: wlan0}

lidar:
  topic: /ouster/points
  mount: {position: [0, 0, 0.12]}
  columns: 512
  rings: 32
  vertical_fov_deg: 90

depth_cameras:
- topic: /up/depth/image_rect_raw
  info_topic: /up/depth/camera_info
  mount: {position: [0.1, 0, 0.05], rpy_deg: [0, -90, 0]}
  horizontal_fov_deg: 85
  vertical_fov_deg: 56
- topic: /down/depth/image_rect_raw
  info_topic: /down/depth/camera_info
  mount: {position: [0.1, 0, -0.05], rpy_deg: [0, 90, 0]}
  horizontal_fov_deg: 85
  vertical_fov_deg: 56

cameras:
# Calibrated, the first would be {topic: /left/image_raw, calibration: left.yaml, mount: left-mount.yaml}.
- {topic: /left/image_raw, info_topic: /left/camera_info, mount: {position: [0.12, 0.04, 0], rpy_deg: [0, 0, 40]}}
- {topic: /right/image_raw, info_topic: /right/camera_info, mount: {position: [0.12, -0.04, 0], rpy_deg: [0, 0, -40]}}
- {topic: /up/color/image_raw, info_topic: /up/color/camera_info, mount: {position: [0.1, 0, 0.05], rpy_deg: [0, -90, 0]}}
- {topic: /down/color/image_raw, info_topic: /down/color/camera_info, mount: {position: [0.1, 0, -0.05], rpy_deg: [0, 90, 0]}}

radio:
  listen: 0.0.0.0:7300
  peers: [10.0.0.1:7300]
  key_file: team.key

folder: /var/lib/myotis
