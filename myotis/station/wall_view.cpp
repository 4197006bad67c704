#include "myotis/station/wall_view.h"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "myotis/survey/merged_surface.h"

namespace myotis {
namespace {

constexpr double kRegionM = 16;
/// Regions begin this far below zero, so that a level mission needs one layer of them.
constexpr double kRegionSunkM = 5;

std::string region_json(const std::string& name, const std::vector<WallPoint>& points) {
  std::string text = fmt::format(R"({{"region":"{}","points":[)", name);
  for (const char* comma = ""; const auto& [at, normal, size_m, searched] : points) {
    fmt::format_to(std::back_inserter(text), "{}[{:.2f},{:.2f},{:.2f},{:.1f},{:.1f},{:.1f},{:.1f},{:d}]",
                   std::exchange(comma, ","), at.x(), at.y(), at.z(), normal.x(), normal.y(), normal.z(), size_m,
                   searched);
  }
  return text + "]}";
}

}  // namespace

// Counting on from the clock passes the revisions that browsers hold from before a restart.
WallView::WallView() : revision_(std::chrono::system_clock::now().time_since_epoch() / std::chrono::milliseconds(1)) {}

void WallView::update(const WallNews& news) {
  const Vec3 sunk(0, 0, kRegionSunkM);
  std::set<RegionIndex> changed;
  for (const Box& box : walls_.update(news)) {
    for_each_index_near<RegionIndex>(box.center() + sunk, box.sizes().maxCoeff() / 2, 1 / kRegionM,
                                     [&](const RegionIndex& index) { changed.insert(index); });
  }
  if (changed.empty()) return;
  ++revision_;
  const std::vector<PlacedPiece> pieces = walls_.pieces();
  for (const RegionIndex& index : changed) {
    const Vec3 corner = kRegionM * index.corner() - sunk;
    const std::vector<WallPoint> points = merged_surface(pieces, {corner, corner + Vec3::Constant(kRegionM)});
    if (points.empty() && !regions_.contains(index)) continue;
    std::string json = region_json(fmt::format("{} {} {}", index.x, index.y, index.z), points);
    if (Region& region = regions_[index]; region.json != json) region = {revision_, std::move(json)};
  }
}

std::string WallView::json_since(std::uint64_t revision, const WallNews& news) {
  const std::lock_guard lock(mutex_);
  update(news);
  std::vector<std::string_view> changed;
  for (const auto& [index, region] : regions_) {
    if (region.revision > revision || revision > revision_) changed.emplace_back(region.json);
  }
  return fmt::format(R"({{"api":1,"revision":{},"regions":[{}]}})", revision_, fmt::join(changed, ","));
}

}  // namespace myotis
