#pragma once

#include <map>
#include <string>

#include "myotis/core/artifact_class.h"

namespace myotis {

/// A trained network: one of Myotis's own, or a YOLOX, YOLOv5 or YOLOv8. The shape of its output tells which.
struct DetectorNetwork {
  /// For messages.
  std::string name;
  /// The bytes of its ONNX file.
  std::string onnx;
  /// What its class numbers stand for; others are ignored. Empty if they are the values of ArtifactClass.
  std::map<int, ArtifactClass> classes;
};

/// The weights that are part of the program.
DetectorNetwork built_in_network();

}  // namespace myotis
