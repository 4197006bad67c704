#pragma once

#include "myotis/io/recording/bag/byte_writer.h"

namespace myotis {

/// Version 1.2. The second of its two points is classed as noise.
inline std::string small_las(std::uint8_t format = 0) {
  ByteWriter las;
  las.raw("LASF").raw(std::string(20, 0)).put('\1', '\2').raw(std::string(68, 0));
  las.put(std::uint16_t{227}, 227, 0, format, std::uint16_t{20}, 2).raw(std::string(20, 0));
  las.put(0.001, 0.001, 0.01, 512000.0, 5403000.0, 0.0).raw(std::string(48, 0));
  for (const char kind : {'\2', '\7'}) las.put(3125, -125, 31050, std::uint16_t{0}, '\0', kind, 0);
  return las.bytes();
}

}  // namespace myotis
