#pragma once

#include <cstdlib>
#include <filesystem>
#include <string>

namespace myotis {

/// A file among the public data sets, which may be absent. For tests and benchmarks.
inline std::filesystem::path public_data(const std::string& name) {
  const char* folder = std::getenv("MYOTIS_DATA");
  return std::filesystem::path(folder != nullptr ? folder : "../shared/data") / name;
}

}  // namespace myotis
