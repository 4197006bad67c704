"""What each cell should say of the boxes in an image, and how far the network is from it."""
import math

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from training.datasets import CLASSES, Box
from training.mosaics import SIDE, UNSURE
from training.network import STRIDE

CELLS = SIDE // STRIDE
BOX_LOSS_WEIGHT = 2


def cells_near(middle: float, reach: float) -> slice:
    """Those whose centres are within reach, in cells."""
    return slice(max(math.ceil(middle - reach - 0.5), 0), math.floor(middle + reach - 0.5) + 1)


class Targets:
    """Cells at a box's middle must fire and give the box. The rest of the box may fire for its class or not."""

    def __init__(self, images: list[list[Box]]) -> None:
        shape = len(images), CELLS, CELLS
        self.wanted = np.zeros((*shape, len(CLASSES)), np.float32)
        self.weight = np.ones_like(self.wanted)
        self.box = np.zeros((*shape, 4), np.float32)
        self.box_weight = np.zeros(shape, np.float32)
        for image, boxes in enumerate(images):
            for box in sorted(boxes, key=lambda box: (box.kind != UNSURE, -box.area)):
                self.mark(image, box)

    def mark(self, image: int, box: Box) -> None:
        x, y = (middle / STRIDE for middle in box.centre)
        width, height = (box.xmax - box.xmin) / STRIDE, (box.ymax - box.ymin) / STRIDE

        def cells(share: float, least: float) -> tuple[int, slice, slice]:
            return image, cells_near(y, max(share * height / 2, least)), cells_near(x, max(share * width / 2, least))

        if box.kind == UNSURE:
            self.weight[cells(1, 1)] = 0
            return
        near, middle = cells(0.6, 1), cells(0.3, 0.6)
        self.weight[near][..., box.kind] = 0
        self.wanted[middle][..., box.kind] = 1
        self.weight[middle] = 1
        self.weight[middle][..., box.kind] = max(self.box_weight[middle].size, 1) ** -0.5
        self.box[near] = x, y, width, height
        self.box_weight[near] = 0.5 / max(self.box_weight[near].size, 1)
        self.box_weight[middle] += 0.5 / max(self.box_weight[middle].size, 1)


def box_loss(found: Tensor, true: Tensor) -> Tensor:
    """One minus the generalized IoU, for rows of centre and size."""
    lows = found[:, :2] - found[:, 2:] / 2, true[:, :2] - true[:, 2:] / 2
    highs = found[:, :2] + found[:, 2:] / 2, true[:, :2] + true[:, 2:] / 2

    def area(size: Tensor) -> Tensor:
        return size[:, 0] * size[:, 1]

    shared = area((torch.minimum(*highs) - torch.maximum(*lows)).clamp(min=0))
    union = area(found[:, 2:]) + area(true[:, 2:]) - shared
    return 2 - shared / union - union / area(torch.maximum(*highs) - torch.minimum(*lows))


def detection_loss(output: Tensor, targets: Targets) -> tuple[Tensor, Tensor]:
    """The focal loss of the classes and the loss of the boxes, per box."""
    cells = output.permute(0, 2, 3, 1).float()
    logits, wanted = cells[..., :len(CLASSES)].contiguous(), torch.from_numpy(targets.wanted)
    entropy = functional.softplus(logits * (1 - 2 * wanted))
    classes = (entropy * (logits.sigmoid() - wanted).abs() * torch.from_numpy(targets.weight)).sum()

    where = np.nonzero(targets.box_weight)
    raw = cells[where][:, len(CLASSES):]
    centres = torch.from_numpy(np.stack([where[2], where[1]], 1).astype(np.float32)) + 0.5 + raw[:, :2]
    errors = box_loss(torch.cat([centres, raw[:, 2:].clamp(max=5).exp()], 1), torch.from_numpy(targets.box[where]))
    boxes = (errors * torch.from_numpy(targets.box_weight[where])).sum()
    count = max(float(targets.box_weight.sum()), 1)
    return classes / count, BOX_LOSS_WEIGHT * boxes / count
