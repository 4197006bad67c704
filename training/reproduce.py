"""Makes the shipped weights anew: renders worlds, trains on them and on photographs, and tests on other worlds."""
import argparse
from pathlib import Path

from training.command import ROOT, run_command, run_myotis
from training.datasets import read_set
from training.evaluate import evaluate
from training.train import train

WORLD_KINDS = "tunnel", "urban", "cave", "mixed"
TRAINING_SEEDS = range(101, 117)
TEST_SEEDS = range(201, 205)
IMAGES_PER_WORLD = 250


def render_worlds(seeds: range, program: Path, folder: Path) -> list[str]:
    for seed in seeds:
        run_myotis(program, "render", "--out", folder / f"world{seed}", "--images", IMAGES_PER_WORLD, "--seed", seed,
                   "--force", "--set", f"world.generate.kind={WORLD_KINDS[seed % len(WORLD_KINDS)]}",
                   "--set", f"world.generate.seed={seed}", "--set", "world.generate.length_m=200")
    return [str(folder / f"world{seed}" / "boxes.csv") for seed in seeds]


def reproduce(words: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="python3 -m training.reproduce", description=__doc__,
                                     epilog="Other options, such as --steps, go to training.train.")
    parser.add_argument("--photos", type=Path, required=True, metavar="SET", help="labelled photographs to train on")
    parser.add_argument("--out", type=Path, default=ROOT / "runs" / "training", metavar="DIR")
    parser.add_argument("--program", type=Path, default=ROOT / "run", help="default ./run")
    arguments, options = parser.parse_known_args(words)
    read_set(arguments.photos)
    rendered = render_worlds(TRAINING_SEEDS, arguments.program, arguments.out)
    train(["--photos", str(arguments.photos), "--rendered", *rendered, "--out", str(arguments.out), *options])
    evaluate([*render_worlds(TEST_SEEDS, arguments.program, arguments.out), "--min-length", "10",
              "--program", str(arguments.program), "--model", str(arguments.out / "detector.onnx")])


if __name__ == "__main__":
    run_command(reproduce)
