"""Trains the detector on labelled images, from nothing or from earlier weights."""
import argparse
import copy
import random
import time
from pathlib import Path

import cv2
import numpy as np
import torch

from training.command import run_command
from training.datasets import InputError, read_set
from training.loss import Targets, detection_loss
from training.mistakes import collect_mistakes
from training.mosaics import Mosaics, Source, decode
from training.network import Network, export_onnx, network_input
from training.schedules import SCHEDULES, rate_share

# Below 16, torch on one thread takes a slower way through 1x1 convolutions.
BATCH = 16
WEIGHT_DECAY = 0.05
# The weights that are saved are an average over about this share of the steps.
AVERAGED_SHARE = 0.02
REPORT_STEPS = 250
MISTAKE_SEARCH_STEPS = 1000


def parse_arguments(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m training.train", description=__doc__)
    sets = "CSV files, COCO .json files or VOC folders"
    parser.add_argument("--photos", type=Path, nargs="+", default=[], metavar="SET", help=sets)
    parser.add_argument("--rendered", type=Path, nargs="+", default=[], metavar="SET", help="from myotis render")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="for detector.onnx and detector.pt")
    parser.add_argument("--start", type=Path, metavar="FILE.pt", help="fine-tune these weights")
    parser.add_argument("--schedule", choices=SCHEDULES, default="cosine")
    parser.add_argument("--steps", type=int, default=10300)
    parser.add_argument("--rate", type=float, help="highest learning rate (default 0.005, or 0.001 with --start)")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--threads", type=int, default=1)
    arguments = parser.parse_args(words)
    if not arguments.photos + arguments.rendered:
        parser.error("give --photos, --rendered or both")
    if min(arguments.steps, arguments.threads) < 1:
        parser.error("--steps and --threads must be at least 1")
    arguments.rate = arguments.rate or (0.001 if arguments.start else 0.005)
    return arguments


def load_sources(arguments: argparse.Namespace) -> list[Source]:
    return [Source([decode(example) for path in paths for example in read_set(path)], photographs)
            for paths, photographs in ((arguments.photos, True), (arguments.rendered, False)) if paths]


def first_network(arguments: argparse.Namespace) -> Network:
    network = Network()
    if arguments.start:
        try:
            network.load_state_dict(torch.load(arguments.start, weights_only=True))
        except Exception as error:
            raise InputError(f"{arguments.start}: holds no weights of this network; give a detector.pt") from error
    return network.to(memory_format=torch.channels_last)


def make_optimizer(network: Network) -> torch.optim.Optimizer:
    kernels = [weights for weights in network.parameters() if weights.dim() > 1]
    others = [weights for weights in network.parameters() if weights.dim() == 1]
    return torch.optim.AdamW([{"params": kernels, "weight_decay": WEIGHT_DECAY}, {"params": others, "weight_decay": 0}],
                             betas=(0.9, 0.99))


def learn_from_batch(network: Network, optimizer: torch.optim.Optimizer, mosaics: Mosaics) -> tuple[float, float]:
    batch = [mosaics.make() for _ in range(BATCH)]
    output = network(network_input(np.stack([mosaic.pixels for mosaic in batch])))
    class_loss, box_loss = detection_loss(output, Targets([mosaic.boxes for mosaic in batch]))
    optimizer.zero_grad(set_to_none=True)
    (class_loss + box_loss).backward()
    optimizer.step()
    return float(class_loss), float(box_loss)


def follow(average: Network, network: Network, share: float) -> None:
    for mean, value in zip(average.state_dict().values(), network.state_dict().values()):
        if mean.is_floating_point():
            mean.lerp_(value, share)


def save(network: Network, folder: Path) -> None:
    torch.save(network.state_dict(), folder / "detector.pt")
    export_onnx(network, folder / "detector.onnx")


def train(words: list[str]) -> None:
    arguments = parse_arguments(words)
    torch.set_num_threads(arguments.threads)
    cv2.setNumThreads(0)
    for seed in (random.seed, np.random.seed, torch.manual_seed):
        seed(arguments.seed)
    arguments.out.mkdir(parents=True, exist_ok=True)
    network = first_network(arguments)
    average = copy.deepcopy(network).eval()
    optimizer = make_optimizer(network)
    mosaics = Mosaics(load_sources(arguments))
    losses = []
    for step in range(1, arguments.steps + 1):
        for group in optimizer.param_groups:
            group["lr"] = arguments.rate * rate_share(arguments.schedule, step / (arguments.steps + 1))
        losses.append(learn_from_batch(network, optimizer, mosaics))
        follow(average, network, 1 / max(AVERAGED_SHARE * step, 1))
        if step % MISTAKE_SEARCH_STEPS == 1 and (step > 1 or arguments.start):
            for source in mosaics.sources:
                collect_mistakes(source, average)
        if step % REPORT_STEPS == 0 or step == arguments.steps:
            class_loss, box_loss = np.mean(losses[-REPORT_STEPS:], axis=0)
            print(f"step {step} of {arguments.steps}: class loss {class_loss:.3f}, box loss {box_loss:.3f}, "
                  f"{time.process_time():.0f} s of CPU", flush=True)
            save(average, arguments.out)


if __name__ == "__main__":
    run_command(train)
