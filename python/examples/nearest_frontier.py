"""A planner of your own: fly to the nearest frontier, and leave the rest to the built-in search."""
import numpy as np

import myotis

env = myotis.SearchEnv(world={"generate": {"kind": "tunnel", "length_m": 30}}, uavs=[{}], detector="modelled",
                       duration_s=60)
seen, info = env.reset(seed=1)
while "run" not in info:
    places = seen["frontiers"][:, :3]
    distances = np.linalg.norm(places - seen["position"], axis=1)
    places, distances = places[distances > 1.5], distances[distances > 1.5]
    seen, reward, terminated, truncated, info = env.step(places[distances.argmin()] if len(places) else None)
print(f"score {info['score']}, {(env.map().free[:, 3] ** 3).sum():.0f} m³ mapped")
