"""Runs myotis detect on labelled images, and prints mAP@0.5 and the recall of each class."""
import argparse
import tempfile
from pathlib import Path

from training.command import ROOT, run_command, run_myotis
from training.datasets import CLASSES, Box, Example, InputError, read_set
from training.metrics import Tally

# Precision is summed down to this score.
LEAST_RANKED_SCORE = 0.02
IMAGES_PER_RUN = 1000


def detect(examples: list[Example], program: Path, options: list[str]) -> dict[Path, list[Box]]:
    found = {}
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "found.csv"
        for first in range(0, len(examples), IMAGES_PER_RUN):
            files = [example.file for example in examples[first:first + IMAGES_PER_RUN]]
            run_myotis(program, "detect", *files, "--out", table, "--min-score", LEAST_RANKED_SCORE, *options)
            found.update({example.file: example.boxes for example in read_set(table)})
    return found


def print_table(tallies: list[Tally], images: int, least_score: float) -> None:
    print(f"{'class':13}{'artifacts':>10}{'AP@0.5':>8}{'recall':>8}{'false boxes':>13}")
    for name, tally in zip(CLASSES, tallies):
        shares = (f"{tally.average_precision():8.3f}{tally.count(True, least_score) / tally.artifacts:8.3f}"
                  if tally.artifacts else f"{'-':>8}{'-':>8}")
        print(f"{name:13}{tally.artifacts:10}{shares}{tally.count(False, least_score):13}")
    present = [tally for tally in tallies if tally.artifacts]
    mean_precision = sum(tally.average_precision() for tally in present) / len(present)
    hits, false_boxes = (sum(tally.count(right, least_score) for tally in tallies) for right in (True, False))
    print(f"mAP@0.5 {mean_precision:.3f} on {images} images. At scores from {least_score}: "
          f"recall {hits / sum(tally.artifacts for tally in present):.3f}, "
          f"{false_boxes / images:.3f} false boxes an image")


def evaluate(words: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="python3 -m training.evaluate", description=__doc__,
                                     epilog="Other options, such as --model, go to myotis detect.")
    parser.add_argument("sets", type=Path, nargs="+", metavar="SET", help="CSV files, COCO .json files or VOC folders")
    parser.add_argument("--min-length", type=float, default=0, metavar="PX", help="leave out shorter artifacts")
    parser.add_argument("--min-score", type=float, default=0.5, help="for recall and false boxes (default 0.5)")
    parser.add_argument("--program", type=Path, default=ROOT / "run", help="default ./run")
    arguments, options = parser.parse_known_args(words)
    examples = [example for path in arguments.sets for example in read_set(path)]
    if not any(box.length >= arguments.min_length for example in examples for box in example.boxes):
        raise InputError(f"{arguments.sets[0]}: has no box of any artifact; name the classes {', '.join(CLASSES)}")
    found = detect(examples, arguments.program, options)
    tallies = [Tally() for _ in CLASSES]
    for example in examples:
        for kind, tally in enumerate(tallies):
            tally.add_image([box for box in example.boxes if box.kind == kind],
                            [box for box in found.get(example.file, []) if box.kind == kind], arguments.min_length)
    print_table(tallies, len(examples), arguments.min_score)


if __name__ == "__main__":
    run_command(evaluate)
