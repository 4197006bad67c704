"""Autonomy for teams of drones that search mines, caves and ruins.

Lengths are metres and times seconds, with z up. A trajectory is an array with the rows of a TUM file: time, x, y, z,
qx, qy, qz, qw. Bad input raises InputError, and doubtful input gives a UserWarning.
"""
from . import _core
from ._core import InputError
from ._env import Action, Map, Observation, SearchEnv
from ._odometry import Odometry, odometry
from ._router import Router
from ._run import Flight, Run, simulate

__version__: str = _core.version
__all__ = ["Action", "Flight", "InputError", "Map", "Observation", "Odometry", "Router", "Run", "SearchEnv",
           "odometry", "simulate"]
