"""A slim MobileNetV2 with one box and nine class scores for each 8x8 pixels."""
import warnings
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor, nn

from training.datasets import CLASSES, Pixels

STRIDE = 8
# An image's sides must be multiples of this.
COARSEST_STRIDE = 32
# On a log scale a change of light is a mere offset. myotis/vision/network_formats.cpp has the same table.
INPUT_LEVELS = np.log((np.arange(256, dtype=np.float32) + 12) / 80)


def convolution(inputs: int, outputs: int, side: int = 1, stride: int = 1, groups: int = 1) -> list[nn.Module]:
    padding = (side - stride + 1) // 2
    return [nn.Conv2d(inputs, outputs, side, stride, padding, groups=groups, bias=False), nn.BatchNorm2d(outputs)]


class InvertedResidual(nn.Module):
    def __init__(self, inputs: int, outputs: int, expansion: int, stride: int = 1) -> None:
        super().__init__()
        wide = inputs * expansion
        expand = [*convolution(inputs, wide), nn.ReLU6(inplace=True)] if expansion > 1 else []
        self.layers = nn.Sequential(*expand, *convolution(wide, wide, 3, stride, wide), nn.ReLU6(inplace=True),
                                    *convolution(wide, outputs))
        self.has_shortcut = stride == 1 and inputs == outputs

    def forward(self, features: Tensor) -> Tensor:
        return features + self.layers(features) if self.has_shortcut else self.layers(features)


class Network(nn.Module):
    """Gives, for each cell, the classes' logits, then the box's centre from the cell's, and the log of its size.

    Lengths are in cells.
    """

    def __init__(self) -> None:
        super().__init__()
        block = InvertedResidual
        self.to_8 = nn.Sequential(*convolution(3, 24, 6, 4), nn.ReLU6(inplace=True), block(24, 32, 2, 2),
                                  block(32, 32, 2))
        self.to_16 = nn.Sequential(block(32, 48, 3, 2), block(48, 48, 3), block(48, 48, 3))
        self.to_32 = nn.Sequential(block(48, 80, 4, 2), block(80, 80, 3), block(80, 80, 3))
        self.from_32 = nn.Sequential(*convolution(80, 48), nn.Upsample(scale_factor=2))
        self.from_16 = nn.Sequential(block(48, 48, 3), *convolution(48, 32), nn.Upsample(scale_factor=2))
        last = nn.Conv2d(64, len(CLASSES) + 4, 1)
        nn.init.normal_(last.weight, std=0.01)
        last.bias = nn.Parameter(torch.tensor([-5.0] * len(CLASSES) + [0, 0, 1, 1]))
        self.head = nn.Sequential(block(32, 32, 2), *convolution(32, 64), nn.ReLU6(inplace=True), last)

    def forward(self, images: Tensor) -> Tensor:
        at_8 = self.to_8(images)
        at_16 = self.to_16(at_8)
        return self.head(at_8 + self.from_16(at_16 + self.from_32(self.to_32(at_16))))


def network_input(images: Pixels) -> Tensor:
    """From bytes indexed by image, row, column and RGB."""
    levels = cv2.LUT(images.reshape(-1, images.shape[2], 3), INPUT_LEVELS)
    return torch.from_numpy(levels.reshape(images.shape)).permute(0, 3, 1, 2)


def export_onnx(network: Network, file: Path) -> None:
    with warnings.catch_warnings():
        # OpenCV 4.6 reads ReLU6 only in opset 10, whose upsampling torch warns of; doubling is exact in it.
        warnings.simplefilter("ignore")
        torch.onnx.export(network.eval(), torch.zeros(1, 3, 288, 384), str(file), opset_version=10,
                          input_names=["images"], output_names=["cells"],
                          dynamic_axes={"images": {2: "height", 3: "width"}})
