# The keys that x500.yaml and team/uav1/fly.yaml leave out.
format: 1
name: green
id: 2
mission_start: 2026-05-04T11:30:00.5+02:00
duration_s: 900
start: start.yaml
gate: [4, 0, 1.2]
return_to: network
strategy: greedy
enhance_paths: false
cooperate: false
localization: lidar
vehicle: {mass_kg: 2.5, max_thrust_n: 60, radius_m: 0.35, rest_height_m: 0.2}
autopilot: {link: 'udpin:127.0.0.1:0', approval_channel: 8, endurance_s: 800, battery_reserve: 0.2}
ros: {domain: 42, interface: wlan0, peers: [laptop]}
lidar: {topic: /points, mount: lidar-mount.yaml, min_range_m: 0.5, max_range_m: 40, sweep_s: 0.05}
imu: {topic: /imu, rpy_deg: [180, 0, 0], acceleration_unit: g}
depth_cameras:
- {topic: /depth, mount: {rpy_deg: [0, 90, 0]}, horizontal_fov_deg: 90, vertical_fov_deg: 60, max_range_m: 6}
cameras:
- {boxes_topic: /boxes, calibration: left.yaml, mount: ../team/uav1/camera0-mount.yaml}
radio: {listen: '127.0.0.1:0', peers: ['127.0.0.1:7300'], key_file: ../team/team.key, rate_kbps: 250}
folder: logs
log_mb_per_s: 2
