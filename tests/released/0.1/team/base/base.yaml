format: 1
mission_start: 1797831251.595
duration_s: 200
radio: {listen: '127.0.0.1:0', peers: ['127.0.0.1:41882'], key_file: ../team.key, rate_kbps: 333.3333333333333}
bounds: {min: [-2, -2, -0.5], max: [60, 2, 2.6]}
folder: .
position: [-1, -1, 0.5]
report_limit: 5
scoring_url: 'http://127.0.0.1:39659/reports'
uavs:
- name: 'red'
relays:
- position: [4, 1.5, 0.5]
settings:
  merge_radius_m: 1.5
  first_report_s: 100
  early_share: 0.4
  final_phase_s: 120
