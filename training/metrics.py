"""Average precision and recall, as in Pascal VOC since 2010."""
from dataclasses import dataclass, field

import numpy as np

from training.datasets import Box

LEAST_IOU = 0.5


@dataclass
class Tally:
    """The boxes found of one class."""

    artifacts: int = 0
    # Each box's score, and whether it is right.
    verdicts: list[tuple[float, bool]] = field(default_factory=list)

    def add_image(self, true: list[Box], found: list[Box], shortest_px: float) -> None:
        """An artifact shorter than shortest_px need not be found, and a box that overlaps it is not held wrong."""
        self.artifacts += sum(box.length >= shortest_px for box in true)
        taken = set()
        for box in sorted(found, key=lambda box: -box.score):
            iou, index = max(((box.iou(other), i) for i, other in enumerate(true)), default=(0, 0))
            if iou > 0 and true[index].length < shortest_px:
                continue
            right = iou >= LEAST_IOU and index not in taken
            self.verdicts.append((box.score, right))
            if right:
                taken.add(index)

    def count(self, right: bool, least_score: float) -> int:
        return sum(score >= least_score and verdict == right for score, verdict in self.verdicts)

    def average_precision(self) -> float:
        right = np.array([verdict for _, verdict in sorted(self.verdicts, key=lambda pair: (-pair[0], pair[1]))], bool)
        precision = np.cumsum(right) / np.arange(1, len(right) + 1)
        return float(np.maximum.accumulate(precision[::-1])[::-1][right].sum() / self.artifacts)
