#pragma once

#include <map>
#include <mutex>
#include <string>

#include "myotis/survey/team_walls.h"

namespace myotis {

/// The team's merged surfaces for the console, in regions, so that a browser fetches only those that have changed.
/// Any thread may use it.
class WallView {
 public:
  WallView();

  /// The JSON text of the regions that have changed since an earlier text's `revision`; of all, for 0.
  std::string json_since(std::uint64_t revision, const WallNews& news);

 private:
  using RegionIndex = GridIndex<struct RegionGrid>;

  struct Region {
    std::uint64_t revision = 0;
    std::string json;
  };

  void update(const WallNews& news);

  std::mutex mutex_;
  TeamWalls walls_;
  std::map<RegionIndex, Region> regions_;
  std::uint64_t revision_;
};

}  // namespace myotis
