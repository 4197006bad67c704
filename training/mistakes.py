"""Finds where the network sees artifacts that are not there, so that training can dwell on those places."""
import random

import torch
from torch.nn import functional

from training.datasets import CLASSES, Box
from training.mosaics import Picture, Source
from training.network import COARSEST_STRIDE, STRIDE, Network, network_input

SEARCHED_PIXELS = 45_000_000
KEPT_MISTAKES = 3000
MISTAKES_PER_PICTURE = 5
LEAST_LOGIT = -2.0


def mistakes_in(picture: Picture, network: Network) -> list[Box]:
    height, width = picture.pixels.shape[:2]
    padding = 0, -width % COARSEST_STRIDE, 0, -height % COARSEST_STRIDE
    with torch.no_grad():
        cells = network(functional.pad(network_input(picture.pixels[None]), padding))[0]
    logits = cells[:len(CLASSES)].amax(0)
    for box in picture.boxes:
        left, top = (max(int(edge / STRIDE) - 1, 0) for edge in (box.xmin, box.ymin))
        logits[top:int(box.ymax / STRIDE) + 2, left:int(box.xmax / STRIDE) + 2] = LEAST_LOGIT
    peaks = (logits == functional.max_pool2d(logits[None], 5, 1, 2)[0]) & (logits > LEAST_LOGIT)
    found = []
    for row, column in peaks.nonzero().tolist():
        x, y = (column + 0.5) * STRIDE, (row + 0.5) * STRIDE
        half = STRIDE * float(cells[-2:, row, column].max().clamp(0, 3).exp()) / 2
        found.append(Box(0, x - half, y - half, x + half, y + half, float(logits[row, column])))
    return sorted(found, key=lambda box: -box.score)[:MISTAKES_PER_PICTURE]


def collect_mistakes(source: Source, network: Network) -> None:
    """Searches some of the source's pictures, and forgets its oldest mistakes."""
    pixels_left = SEARCHED_PIXELS
    for picture in random.sample(source.pictures, len(source.pictures)):
        source.mistakes += [(picture, box) for box in mistakes_in(picture, network)]
        pixels_left -= picture.pixels.size // 3
        if pixels_left < 0:
            break
    del source.mistakes[:-KEPT_MISTAKES]
