"""A mission that is flown step by step, with one UAV's goals picked in Python."""
import threading
from dataclasses import dataclass
from typing import Any, Literal, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._run import fly_to_the_end, start_mission
from ._values import Array, PathName, checked, table

Action = ArrayLike | Literal["stop", "return_home", "land"] | None
"""A place to fly to; an order; or None, which leaves the choice to the built-in search."""

_ORDERS = ("stop", "return_home", "land")
_BEFORE_FLIGHT = ("checking health", "waiting for approval", "ready for take-off", "taking off")
_EPOCH_S = 0.1


class Observation(TypedDict):
    """What the UAV itself knows, from its sensors and its radio."""

    time_s: float
    state: str
    """As in the console. It is "stopped" once it is as near to its goal as it can get."""
    position: Array
    battery_s: float
    time_home_s: float
    frontiers: Array
    """Rows of x, y, z and value: places that it can reach, from which unknown space can be seen."""
    teammates: dict[str, Array]
    """Where each was when it was last heard of."""


@dataclass(frozen=True, eq=False)
class Map:
    """A UAV's own map. What is neither occupied nor free is unknown."""

    cell_m: float
    occupied: Array
    """Rows of x, y, z: the centres of cells."""
    free: Array
    """Rows of x, y, z and side: cubes."""
    spheres: Array
    """Rows of x, y, z and radius: the SphereMap."""


class SearchEnv:
    """A simulation with Gymnasium's `reset` and `step`. The same seed and actions give the same run.

    Actions go to the UAV named `uav`, by default the first, and each step lasts `step_s`. The others search by
    themselves. The other arguments are those of `simulate`. A UAV still plans its own way to a goal, avoids others, and
    comes home when its battery or a fault demands it.
    """

    def __init__(self, scenario: PathName | None = None, *, uav: str | None = None, step_s: float = 1.0,
                 threads: int = 0, **overrides: Any) -> None:
        if not _EPOCH_S <= step_s < np.inf:
            raise _core.InputError(f"step_s is {step_s}; give {_EPOCH_S} or more")
        self._scenario, self._overrides, self._threads, self._name = scenario, overrides, threads, uav
        self._epochs = round(step_s / _EPOCH_S)
        self._seed = 0
        self._uav = 0
        self._rewarded = 0
        self._mission: _core.Mission | None = None
        self._command: tuple[str, list[float] | None] = ("resume", None)
        self._running = False
        # The extension lets other threads run while it works.
        self._lock = threading.Lock()

    def reset(self, *, seed: int | None = None,
              options: dict[str, Any] | None = None) -> tuple[Observation, dict[str, Any]]:
        """Starts a mission, and flies it until the UAV has taken off. Gives the observation and `info`.

        Without a seed it takes the one after the last, from 1. `options` are more overrides, for this mission alone.
        """
        with self._lock:
            self._mission, self._running, self._rewarded = None, False, 0
            self._seed = self._seed + 1 if seed is None else seed
            mission = start_mission(self._scenario, self._overrides | (options or {}), self._seed, self._threads)
            names = mission.uav_names()
            if self._name is not None and self._name not in names:
                raise _core.InputError(f"uav is {self._name!r}; give one of {', '.join(names)}")
            self._uav = names.index(self._name) if self._name else 0
            while mission.observe(self._uav)["state"] in _BEFORE_FLIGHT and mission.step():
                pass
            self._mission, self._command, self._running = mission, ("resume", None), True
            return self._observe(mission), {"score": mission.score()}

    def step(self, action: Action) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        """Gives the observation, the reward, `terminated`, `truncated` and `info`.

        The rewards add up to the team's score. Once the UAV is down, the mission is flown to its end and the
        episode is terminated; if the mission's time is up first, it is truncated. `info` has the `score`; `refused`,
        with the UAV's reason, if it did not take the action; and at the end the `run`.
        """
        with self._lock:
            mission = self._mission
            if mission is None or not self._running:
                raise RuntimeError("no mission is under way; call reset()")
            info = self._give(mission, _command_for(action))
            time_is_up = not all(mission.step() for _ in range(self._epochs))
            observation, down = self._observe(mission), mission.is_down(self._uav)
            if down or time_is_up:
                self._running = False
                info["run"] = fly_to_the_end(mission)
            info["score"] = mission.score()
            reward, self._rewarded = info["score"] - self._rewarded, info["score"]
            return observation, float(reward), down, time_is_up and not down, info

    def map(self) -> Map:
        """The UAV's map as it is now. It takes time in proportion to its size, and so is no part of an observation."""
        with self._lock:
            if self._mission is None:
                raise RuntimeError("there is no mission; call reset()")
            cell_m, occupied, free, spheres = self._mission.map(self._uav)
        return Map(cell_m, table(occupied, 3), table(free, 4), table(spheres, 4))

    def close(self) -> None:
        """Frees the mission's memory."""
        with self._lock:
            self._mission = None

    def _give(self, mission: _core.Mission, command: tuple[str, list[float] | None]) -> dict[str, Any]:
        # To repeat the command in force would make the UAV plan anew.
        refusal = None if command == self._command else mission.command(self._uav, *command)
        if refusal is not None:
            return {"refused": refusal}
        self._command = command
        return {}

    def _observe(self, mission: _core.Mission) -> Observation:
        seen = mission.observe(self._uav)
        return Observation(time_s=mission.time_s(), state=seen["state"], position=np.array(seen["position"]),
                           battery_s=seen["battery_s"], time_home_s=seen["time_home_s"],
                           frontiers=table(seen["frontiers"], 4),
                           teammates={name: np.array(place) for name, place in seen["teammates"].items()})


def _command_for(action: Action) -> tuple[str, list[float] | None]:
    if action is None:
        return "resume", None
    if not isinstance(action, str):
        return "plan_to_position", checked("the action", action, (3,)).tolist()
    if action not in _ORDERS:
        raise _core.InputError(f"the action is {action!r}; give [x, y, z], None, or one of {', '.join(_ORDERS)}")
    return action, None
