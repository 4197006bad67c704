#pragma once

#include <filesystem>
#include <optional>

#include "myotis/vision/detector_network.h"

namespace myotis {

/// An ONNX file, and a CSV file of `index,class` that says which of its classes are which artifacts. Throws InputError.
DetectorNetwork read_network_files(const std::filesystem::path& onnx,
                                   const std::optional<std::filesystem::path>& class_map);

}  // namespace myotis
