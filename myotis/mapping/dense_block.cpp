#include "myotis/mapping/dense_block.h"

namespace myotis {

CellSet CellSet::operator&(const CellSet& other) const {
  CellSet both;
  for (int z = 0; z < kBlockSide; ++z) both.layers[z] = layers[z] & other.layers[z];
  return both;
}

CellSet CellSet::operator|(const CellSet& other) const { return ~(~*this & ~other); }

CellSet CellSet::operator~() const {
  CellSet rest;
  for (int z = 0; z < kBlockSide; ++z) rest.layers[z] = ~layers[z];
  return rest;
}

CellSet CellSet::beside(int side, const CellSet& beyond) const {
  constexpr std::uint64_t kLowX = 0x0101010101010101;
  constexpr std::uint64_t kHighX = kLowX << 7;
  CellSet result;
  for (int z = 0; z < kBlockSide; ++z) {
    const std::uint64_t own = layers[z];
    const std::uint64_t next = beyond.layers[z];
    std::uint64_t& out = result.layers[z];
    switch (side) {
      case 0:
        out = (own << 1 & ~kLowX) | (next >> 7 & kLowX);
        break;
      case 1:
        out = (own >> 1 & ~kHighX) | (next << 7 & kHighX);
        break;
      case 2:
        out = own << 8 | next >> 56;
        break;
      case 3:
        out = own >> 8 | next << 56;
        break;
      case 4:
        out = z > 0 ? layers[z - 1] : beyond.layers.back();
        break;
      default:
        out = z + 1 < kBlockSide ? layers[z + 1] : beyond.layers.front();
    }
  }
  return result;
}

}  // namespace myotis
