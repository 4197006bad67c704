"""Flies both search strategies side by side in a small generated mine."""
from concurrent.futures import ThreadPoolExecutor

import numpy as np

import myotis


def fly(strategy: str) -> myotis.Run:
    return myotis.simulate(world={"generate": {"kind": "tunnel", "length_m": 30}}, uavs=[{}], strategy=strategy,
                           detector="modelled", duration_s=45, threads=1)


strategies = ["greedy", "dead_end"]
for strategy, run in zip(strategies, ThreadPoolExecutor().map(fly, strategies)):
    positions = run.uavs["uav1"].truth[:, 1:4]
    print(f"{strategy}: score {run.score}, {np.linalg.norm(np.diff(positions, axis=0), axis=1).sum():.0f} m flown")
