"""Routes through a point cloud."""
from numpy.typing import ArrayLike

from . import _core
from ._values import Array, checked, table

_ORIGIN_DIGITS = -3


class Router:
    """The SphereMap's router, in a cloud with rows of x, y, z.

    It fills the space that can be reached from `inside`. All within the cloud's bounding box that holds no points
    counts as free, so close large holes in the walls first. Routes keep `clearance_m` from the cloud. A higher
    `risk_weight` takes longer ways round narrow places, and 0 takes the shortest.
    """

    def __init__(self, points: ArrayLike, inside: ArrayLike, *, clearance_m: float = 0.47,
                 risk_weight: float = 1.5) -> None:
        place = checked("inside", inside, (3,))
        # It works in single precision, which a survey grid would exceed.
        self._origin = place.round(_ORIGIN_DIGITS)
        cloud = checked("points", points, (None, 3), finite=False) - self._origin
        self._router = _core.Router(cloud.tobytes(), (place - self._origin).tolist(), clearance_m, risk_weight)

    def route(self, start: ArrayLike, goal: ArrayLike) -> Array | None:
        """Rows of x, y, z and clearance, to fly in straight lines. None if there is no way, or an end is too tight."""
        ends = checked("start", start, (3,)), checked("goal", goal, (3,))
        route = table(self._router.route(*((end - self._origin).tolist() for end in ends)), 4)
        route[:, :3] += self._origin
        return route if len(route) else None
