#include "myotis/io/network_file.h"

#include <fmt/format.h>

#include <cmath>

#include "myotis/core/errors.h"
#include "myotis/io/csv_file.h"
#include "myotis/io/text_file.h"

namespace myotis {

DetectorNetwork read_network_files(const std::filesystem::path& onnx,
                                   const std::optional<std::filesystem::path>& class_map) {
  constexpr double kMaxIndex = 1e6;
  DetectorNetwork network{onnx.string(), read_file_bytes(onnx)};
  if (!class_map) return network;
  for (const CsvRow& row : read_csv_file(*class_map, {"index", "class"})) {
    const double index = row.number("index", kMaxIndex);
    const std::optional<ArtifactClass> kind = artifact_class_named(lower_case(row.text("class")));
    if (!kind) {
      std::vector<std::string_view> names(kArtifactClassCount);
      for (std::size_t i = 0; i < names.size(); ++i) names[i] = name_of(static_cast<ArtifactClass>(i));
      throw InputError(
          fmt::format("{}: '{}' is no artifact; give one of {}", row.where, row.text("class"), fmt::join(names, ", ")));
    }
    if (index < 0 || index != std::floor(index) || !network.classes.emplace(static_cast<int>(index), *kind).second) {
      throw InputError(fmt::format("{}: index is {}; give each row its own whole number, from 0", row.where, index));
    }
  }
  if (network.classes.empty()) throw InputError(class_map->string() + ": has no rows; add some, as in 24,backpack");
  return network;
}

}  // namespace myotis
