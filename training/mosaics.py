"""Makes training images: mosaics of crops, most around an artifact, each warped and relit in its own way."""
import math
import random
import string
from collections import Counter
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

import cv2
import numpy as np

from training.datasets import CLASSES, Box, Example, InputError, Pixels

SIDE = 160
# The kind of a box whose cells are neither right nor wrong to fire: too little of an artifact shows there.
UNSURE = -1
SHORTEST_PX = 5


@dataclass
class Picture:
    pixels: Pixels
    boxes: list[Box]
    # What its file's name has in common with the other frames of its recording.
    sequence: str = ""


@dataclass
class Source:
    """Images of one sort, decoded once. Photographs are few, so they are varied harder than rendered images."""

    pictures: list[Picture]
    photographs: bool
    # Where the network has seen something that is not there.
    mistakes: list[tuple[Picture, Box]] = field(default_factory=list)

    def __post_init__(self) -> None:
        by_class = [[(picture, box) for picture in self.pictures for box in picture.boxes
                     if box.kind == kind and box.length >= SHORTEST_PX] for kind in range(len(CLASSES))]
        self.by_class = [artifacts for artifacts in by_class if artifacts]
        if not self.by_class:
            raise InputError(f"a set has no box of any artifact; name the classes {', '.join(CLASSES)}")
        self.summed_weights = [list(accumulate(weights_of(artifacts))) for artifacts in self.by_class]

    def any_artifact(self, draws: int) -> tuple[Picture, Box]:
        """The longest of a few of one class. All classes are equally likely."""
        kind = random.randrange(len(self.by_class))
        drawn = random.choices(self.by_class[kind], cum_weights=self.summed_weights[kind], k=draws)
        return max(drawn, key=lambda artifact: artifact[1].length)


def weights_of(artifacts: list[tuple[Picture, Box]]) -> list[float]:
    """The frames of one recording are much alike, so each of many counts for less."""
    frames = Counter(picture.sequence for picture, _ in artifacts)
    return [1 / math.sqrt(frames[picture.sequence]) for picture, _ in artifacts]


def decode(example: Example) -> Picture:
    pixels = cv2.imread(str(example.file))
    if pixels is None:
        raise InputError(f"{example.file}: cannot be read as an image; correct its name in the set")
    return Picture(cv2.cvtColor(pixels, cv2.COLOR_BGR2RGB), example.boxes, example.file.stem.rstrip(string.digits))


def log_uniform(low: float, high: float) -> float:
    return low * math.pow(high / low, random.random())


def crop(picture: Picture, centre: tuple[float, float], size: tuple[int, int], scale: float, hard: bool) -> Picture:
    stretch = log_uniform(0.8, 1.25) if hard else log_uniform(0.93, 1.07)
    turn = random.gauss(0, 0.14 if hard else 0.03)
    x_scale, y_scale = scale * stretch * random.choice((-1, 1)), scale / stretch
    a, b, c, d = x_scale * math.cos(turn), -y_scale * math.sin(turn), x_scale * math.sin(turn), y_scale * math.cos(turn)
    x0, y0 = size[0] / 2 - a * centre[0] - b * centre[1], size[1] / 2 - c * centre[0] - d * centre[1]
    # OpenCV counts from the first pixel's centre, boxes from its corner.
    warp = np.array([[a, b, x0 + (a + b - 1) / 2], [c, d, y0 + (c + d - 1) / 2]])
    sampling = cv2.INTER_LINEAR if hard or random.random() < 0.5 else cv2.INTER_NEAREST
    tile = Picture(cv2.warpAffine(picture.pixels, warp, size, flags=sampling), [])
    for box in picture.boxes:
        (x, y), width, height = box.centre, (box.xmax - box.xmin) / 2, (box.ymax - box.ymin) / 2
        x, y = a * x + b * y + x0, c * x + d * y + y0
        # Turned as an ellipse, since few things fill their box's corners.
        width, height = math.hypot(a * width, b * height), math.hypot(c * width, d * height)
        whole = Box(box.kind, x - width, y - height, x + width, y + height)
        shown = whole.within(Box(0, 0, 0, *size))
        if shown.area > 0:
            clear = shown.area > 0.5 * whole.area and shown.length >= (2 if hard else 1) * SHORTEST_PX
            tile.boxes.append(shown if clear else shown._replace(kind=UNSURE))
    return tile


def crop_around(picture: Picture, box: Box, size: tuple[int, int], hard: bool) -> Picture:
    scale = log_uniform(0.5, 1.5) if hard else log_uniform(0.65, 1.2)
    scale = min(max(scale, (14 if hard else 7) / box.length), random.uniform(0.75, 1.1) * min(size) / box.length)
    slack = [max(side / scale - box.length, 0) / 2 + 0.1 * box.length for side in size]
    x, y = (middle + random.uniform(-reach, reach) for middle, reach in zip(box.centre, slack))
    return crop(picture, (x, y), size, scale, hard)


def crop_anywhere(source: Source, size: tuple[int, int]) -> Picture:
    picture = random.choice(source.pictures)
    centre = random.uniform(0, picture.pixels.shape[1]), random.uniform(0, picture.pixels.shape[0])
    return crop(picture, centre, size, log_uniform(0.5, 1.3) if source.photographs else 1, source.photographs)


def paste(tile: Picture, background: Picture) -> Picture:
    """Moves what is in the tile's boxes to the background, whose light it takes on."""
    mask = np.zeros(tile.pixels.shape[:2], np.float32)
    for box in tile.boxes:
        mask[int(box.ymin):math.ceil(box.ymax), int(box.xmin):math.ceil(box.xmax)] = 1
    feather = 3 + 2 * int(max(box.length for box in tile.boxes) / 14)
    mask = cv2.blur(cv2.dilate(mask, np.ones((feather - 2, feather - 2), np.uint8)), (feather, feather))
    # Alike around the seam, so that the seam does not give the artifact away.
    seam = ((mask > 0) & (mask < 0.7)).view(np.uint8)
    ours, theirs = (np.array(cv2.mean(picture.pixels, seam)[:3]) + 8 for picture in (tile, background))
    gain = math.pow(theirs.mean() / ours.mean(), 0.4)
    tint = np.sqrt(theirs / ours * ours.mean() / theirs.mean())
    front = cv2.transform(tile.pixels, np.diag(gain * tint))
    back = cv2.transform(background.pixels, np.diag(np.power(ours * gain * tint / theirs, 0.7)))
    return Picture(cv2.blendLinear(front, back, mask, 1 - mask),
                   [box._replace(kind=UNSURE) for box in background.boxes] + tile.boxes)


def relight(pixels: Pixels, hard: bool) -> Pixels:
    strength = 1 if hard else random.choice((0.2, 0.2, 1))
    saturation = 1 + strength * random.uniform(-0.35, 0.25)
    mixing = saturation * np.eye(3) + (1 - saturation) / 3 + np.random.normal(0, 0.03 * strength, (3, 3))
    brightness = cv2.mean(pixels)[1] + 1
    gain = min(max(log_uniform(0.35, 2) ** strength, min(18 / brightness, 1)), max(220 / brightness, 1))
    mixing *= gain * np.exp(np.random.normal(0, 0.08 * strength, (3, 1)))
    black = strength * (np.random.normal(0, 3, (3, 1)) + random.uniform(-0.2, 0.2) * gain * brightness)
    if random.random() < 0.25 * strength:
        pixels = cv2.blur(pixels, (random.choice((1, 3, 3, 5)), random.choice((1, 3))))
    return cv2.transform(pixels, np.hstack([mixing, black]))


class Mosaics:
    def __init__(self, sources: list[Source]) -> None:
        self.sources = sources
        fine = np.random.normal(0, 1, (2 * SIDE, 2 * SIDE, 3)).astype(np.float32)
        self.noises = fine, 2.5 * cv2.GaussianBlur(fine, (0, 0), 1)

    def make(self) -> Picture:
        mosaic = Picture(np.empty((SIDE, SIDE, 3), np.uint8), [])
        across = random.choices((1, 2, 3), (4, 6, 5))[0]
        for top, bottom in self.cuts(across):
            for left, right in self.cuts(across):
                tile = self.tile((right - left, bottom - top))
                mosaic.pixels[top:bottom, left:right] = tile.pixels
                mosaic.boxes += [Box(box.kind, box.xmin + left, box.ymin + top, box.xmax + left, box.ymax + top)
                                 for box in tile.boxes]
        return mosaic

    @staticmethod
    def cuts(count: int) -> list[tuple[int, int]]:
        inner = [int((i + random.uniform(-0.2, 0.2)) * SIDE / count) for i in range(1, count)]
        return list(pairwise([0, *inner, SIDE]))

    def tile(self, size: tuple[int, int]) -> Picture:
        source = random.choices(self.sources, [2 if source.photographs else 3 for source in self.sources])[0]
        hard, choice, whole = source.photographs, random.random(), min(size) == SIDE
        # Only a whole mosaic has room for a large artifact, or shows that a large view may hold none.
        if choice < (0.45 if hard or whole else 0.58):
            tile = crop_around(*source.any_artifact(12 if whole else 1), size, hard)
            if tile.boxes and random.random() < (0.4 if hard else 0.1):
                tile = paste(tile, crop_anywhere(random.choice(self.sources), size))
        elif choice < 0.8 and source.mistakes:
            drawn = random.choices(source.mistakes, k=4 if whole else 1)
            tile = crop_around(*max(drawn, key=lambda mistake: mistake[1].length), size, hard)
        else:
            tile = crop_anywhere(source, size)
        tile.pixels = relight(tile.pixels, hard)
        if random.random() < 0.5:
            x, y = random.randrange(SIDE), random.randrange(SIDE)
            noise = random.choice(self.noises)[y:y + size[1], x:x + size[0]]
            tile.pixels = cv2.addWeighted(tile.pixels, 1, noise, random.uniform(1, 5), 0, dtype=cv2.CV_8U)
        return tile
