"""Reads labelled images in CSV, COCO and VOC form."""
import csv
import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

# In the order of ArtifactClass.
CLASSES = ("survivor", "backpack", "cellphone", "drill", "extinguisher", "helmet", "rope", "vent", "cube")
EDGES = ("xmin", "ymin", "xmax", "ymax")

Pixels = NDArray[np.uint8]


class InputError(Exception):
    """The user's input is at fault."""


class Box(NamedTuple):
    kind: int
    xmin: float
    ymin: float
    xmax: float
    ymax: float
    score: float = 1

    @property
    def length(self) -> float:
        return max(self.xmax - self.xmin, self.ymax - self.ymin)

    @property
    def area(self) -> float:
        return max(self.xmax - self.xmin, 0) * max(self.ymax - self.ymin, 0)

    @property
    def centre(self) -> tuple[float, float]:
        return (self.xmin + self.xmax) / 2, (self.ymin + self.ymax) / 2

    def within(self, other: "Box") -> "Box":
        return self._replace(xmin=max(self.xmin, other.xmin), ymin=max(self.ymin, other.ymin),
                             xmax=min(self.xmax, other.xmax), ymax=min(self.ymax, other.ymax))

    def iou(self, other: "Box") -> float:
        shared = self.within(other).area
        return shared / (self.area + other.area - shared) if shared > 0 else 0


@dataclass
class Example:
    file: Path
    boxes: list[Box] = field(default_factory=list)


class Label(NamedTuple):
    """Without a class name it only says that the image belongs to the set."""

    file: Path
    name: str = ""
    numbers: tuple[float, ...] = ()


def read_csv(file: Path) -> Iterator[Label]:
    with file.open(newline="", encoding="utf-8-sig") as text:
        for row in csv.DictReader(text, restval="", skipinitialspace=True):
            columns = [*EDGES, *({"score"} & row.keys())] if row["class"] else []
            yield Label(file.parent / row["filename"], row["class"], tuple(float(row[c]) for c in columns))


def find_image(name: str, *folders: Path) -> Path:
    return next((folder / name for folder in folders if (folder / name).is_file()), folders[0] / name)


def read_coco(file: Path) -> Iterator[Label]:
    content: dict[str, Any] = json.loads(file.read_text(encoding="utf-8-sig"))
    folders = file.parent, file.parent / "images", file.parent.parent / "images", file.parent.parent / file.stem
    images = {image["id"]: find_image(image["file_name"], *folders) for image in content["images"]}
    names = {category["id"]: category["name"] for category in content["categories"]}
    yield from map(Label, images.values())
    for note in content["annotations"]:
        x, y, width, height = map(float, note["bbox"])
        yield Label(images[note["image_id"]], names[note["category_id"]], (x, y, x + width, y + height))


def read_voc(folder: Path) -> Iterator[Label]:
    for file in sorted(folder.rglob("*.xml")):
        root = ElementTree.parse(file).getroot()
        image = find_image(root.findtext("filename", ""), file.parent, file.parent.parent / "JPEGImages")
        yield Label(image)
        for thing in root.findall("object"):
            left, top, right, bottom = (float(thing.findtext(f"bndbox/{edge}", "")) for edge in EDGES)
            # VOC counts pixels from 1, and includes the last.
            yield Label(image, thing.findtext("name", ""), (left - 1, top - 1, right, bottom))


def read_set(path: Path) -> list[Example]:
    """A CSV file, a COCO .json file, or a folder of VOC files. Boxes of other classes count as background."""
    reader = read_voc(path) if path.is_dir() else read_coco(path) if path.suffix == ".json" else read_csv(path)
    try:
        labels = list(reader)
    except KeyError as error:
        raise InputError(f"{path}: {error} is missing; see docs/detection.md for the forms of a set") from error
    except (OSError, ValueError, TypeError, ElementTree.ParseError) as error:
        raise InputError(f"{path}: {error}; see docs/detection.md for the forms of a set") from error
    examples = {label.file: Example(label.file.resolve()) for label in labels}
    for file, name, numbers in labels:
        if name.lower() in CLASSES:
            examples[file].boxes.append(Box(CLASSES.index(name.lower()), *numbers))
    if others := Counter(label.name for label in labels if label.name and label.name.lower() not in CLASSES):
        print(f"{path}: not artifacts, so taken as background: {dict(others)}")
    return list(examples.values())
