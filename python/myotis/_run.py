"""Whole missions, and what they leave behind."""
import json
import os
import warnings
from dataclasses import dataclass, field
from typing import Any, Mapping

from . import _core
from ._values import TRAJECTORY_COLUMNS, Array, PathName, assignments, table


@dataclass(frozen=True, eq=False)
class Flight:
    """One UAV's part in a run. The trajectories are those of the TUM files in a run's folder."""

    outcome: str
    """One of landed, crashed and flying."""
    truth: Array = field(repr=False)
    estimate: Array = field(repr=False)
    """What it believed at the time."""
    corrected: Array = field(repr=False)
    """Its path as known at the end, with loops closed."""


@dataclass(frozen=True, eq=False)
class Run:
    """A mission that has been flown."""

    score: int
    """The artifacts that were reported rightly."""
    uavs: dict[str, Flight]
    """By name, in the scenario's order."""
    summary: dict[str, Any] = field(repr=False)
    """The content of summary.json."""


def start_mission(scenario: PathName | None, overrides: Mapping[str, Any], seed: int, threads: int,
                  out: PathName | None = None, force: bool = False) -> _core.Mission:
    if seed < 0 or threads < 0:
        raise _core.InputError("seed and threads cannot be negative")
    mission = _core.Mission(os.fsencode(scenario or ""), assignments(overrides), seed, threads, os.fsencode(out or ""),
                            force)
    for warning in mission.warnings():
        warnings.warn(warning, stacklevel=3)
    return mission


def fly_to_the_end(mission: _core.Mission) -> Run:
    # Python hears of Ctrl-C between two steps.
    while mission.step():
        pass
    text, paths = mission.finish()
    summary = json.loads(text)
    uavs = {uav["name"]: Flight(uav["outcome"], *(table(path, TRAJECTORY_COLUMNS) for path in its_paths))
            for uav, its_paths in zip(summary["uavs"], paths)}
    return Run(summary["score"], uavs, summary)


def simulate(scenario: PathName | None = None, seed: int = 1, *, out: PathName | None = None, force: bool = False,
             threads: int = 0, **overrides: Any) -> Run:
    """Flies a scenario file, or the built-in demo. Other Python threads run meanwhile, and Ctrl-C ends it.

    `overrides` are the scenario's keys, as in `duration_s=300, sensors={"lidar": {"rings": 16}}`. With `out`, the run's
    folder is written there at the end; `force` replaces a run that it holds. `threads` is 0 for one a core, and has no
    effect on the outcome.
    """
    mission = start_mission(scenario, overrides, seed, threads, out, force)
    try:
        return fly_to_the_end(mission)
    finally:
        mission.release_folder()
