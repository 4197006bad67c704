"""Learning rates, as shares of the highest, by the share of the training that is done."""
import math
from collections.abc import Callable

WARM_UP = 0.02
CYCLES = 3


def cosine(done: float) -> float:
    return (1 + math.cos(math.pi * done)) / 2


def cyclic(done: float) -> float:
    """Triangles, each half as high as the one before."""
    cycle, phase = divmod(done * CYCLES, 1)
    return (1 - abs(2 * phase - 1)) * math.pow(0.5, cycle)


def step(done: float) -> float:
    return 1 if done < 0.6 else 0.1 if done < 0.85 else 0.01


SCHEDULES: dict[str, Callable[[float], float]] = {"cosine": cosine, "cyclic": cyclic, "step": step}


def rate_share(schedule: str, done: float) -> float:
    return min(done / WARM_UP, 1) * SCHEDULES[schedule](done)
