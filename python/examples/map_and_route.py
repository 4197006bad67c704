"""Maps a hall with a pillar from scans in NumPy arrays, and finds a way through that map."""
import numpy as np

import myotis

HALL, PILLAR = np.array([[-3, -4, -1.2], [11, 3, 2.2]]), np.array([[3, -1, -1.2], [4.5, 1.5, 2.2]])
azimuth, elevation = (grid.ravel() for grid in np.meshgrid(np.linspace(0.01, 6.28, 256), np.linspace(-0.8, 0.8, 32)))
rays = np.c_[np.cos(azimuth) * np.cos(elevation), np.sin(azimuth) * np.cos(elevation), np.sin(elevation)]

times = np.arange(80) * 0.1
along = (1 - np.cos(times / times[-1] * np.pi)) / 2
path = np.c_[8 * along, -2.5 * np.sin(along * np.pi), 0 * along]
scans = []
for place in path:
    hall, pillar = ((box[:, None] - place) / rays for box in (HALL, PILLAR))
    enters, leaves = pillar.min(0).max(1), pillar.max(0).min(1)
    scans.append(rays * np.where((0 < enters) & (enters < leaves), enters, hall.max(0).min(1))[:, None])

result = myotis.odometry(scans, times)
route = myotis.Router(result.map, inside=path[0]).route(path[0], path[-1])
assert route is not None
print(f"the path ends {np.linalg.norm(result.corrected[-1, 1:4] - path[-1]):.2f} m off;",
      f"the route keeps {route[:, 3].min():.1f} m clear")
