#include "myotis/sensing/airframe_mask.h"

#include <algorithm>
#include <cmath>

#include "myotis/core/geometry.h"

namespace myotis {
namespace {

/// No own return lies further beyond the vehicle's sphere, with the sensor's offset, bias and noise.
constexpr float kOwnReachM = 0.27F;
/// Two returns that differ by less may be of one thing.
constexpr float kSameThingM = 0.12F;
/// A leg or an arm is narrower than this.
constexpr double kThinPartAngle = radians(6);
/// A ray is taken for clear after so many frames in a row. Each own return asks for as many more, up to a limit, since
/// a rotor's blade is met only now and then.
constexpr int kClearFrames = 30;
constexpr int kMostOwnFrames = 10;

/// One frame's ranges. Places outside it have no return.
struct RangeGrid {
  std::span<const float> ranges_m;
  int columns;

  float at(int index) const { return index >= 0 && index < std::ssize(ranges_m) ? ranges_m[index] : 0; }
  float beside(int index, int steps) const {
    const int column = index % columns + steps;
    return column >= 0 && column < columns ? ranges_m[index + steps] : 0;
  }
};

/// Whether each return is part of a surface that goes on beyond `reach_m`. `near` lists the returns within that.
std::vector<bool> joined_to_world(const RangeGrid& grid, const std::vector<int>& near, float reach_m,
                                  int thin_columns) {
  const auto stands_out = [&](int index) {
    const auto behind = [&](float other_m) { return other_m == 0 || other_m > grid.at(index) + kSameThingM; };
    return behind(grid.beside(index, -thin_columns)) && behind(grid.beside(index, thin_columns));
  };
  const auto neighbours = [&](int index) {
    return std::array{index - 1, index + 1, index - grid.columns, index + grid.columns};
  };
  const auto continues = [&](int index, int other) { return std::abs(grid.at(index) - grid.at(other)) < kSameThingM; };

  std::vector<bool> joined(grid.ranges_m.size());
  std::vector<int> front;
  const auto join = [&](int index) {
    if (joined[index] || stands_out(index)) return;
    joined[index] = true;
    front.push_back(index);
  };
  for (const int index : near) {
    const auto goes_on = [&](int other) { return grid.at(other) >= reach_m && continues(index, other); };
    if (std::ranges::any_of(neighbours(index), goes_on)) join(index);
  }
  while (!front.empty()) {
    const int index = front.back();
    front.pop_back();
    for (const int other : neighbours(index)) {
      if (grid.at(other) > 0 && grid.at(other) < reach_m && continues(index, other)) join(other);
    }
  }
  return joined;
}

}  // namespace

bool AirframeMask::Ray::known_clear() const { return clear_frames >= kClearFrames * std::max<int>(own_frames, 1); }

void AirframeMask::Ray::note_own(float own_range_m) {
  own_frames = std::min(own_frames + 1, kMostOwnFrames);
  range_m += (own_range_m - range_m) / own_frames;
  clear_frames = 0;
}

void AirframeMask::Ray::note_clear() {
  if (known_clear()) {
    own_frames = 0;
  } else {
    ++clear_frames;
  }
}

AirframeMask::AirframeMask(double radius_m) : radius_m_(static_cast<float>(radius_m)) {}

/// A part trembles, so the rays around it count too.
bool AirframeMask::is_learnt(int index, float range_m, int columns) const {
  for (const int middle : {index - columns, index, index + columns}) {
    for (int other = std::max(middle - 1, 0); other <= middle + 1 && other < std::ssize(rays_); ++other) {
      if (rays_[other].own_frames > 0 && std::abs(rays_[other].range_m - range_m) < kSameThingM) return true;
    }
  }
  return false;
}

std::vector<int> AirframeMask::own_returns(std::span<const float> ranges_m, int columns, double columns_per_rad) {
  rays_.resize(ranges_m.size());
  const float reach_m = radius_m_ + kOwnReachM;
  std::vector<int> near;
  std::size_t far_count = 0;
  for (int index = 0; index < std::ssize(ranges_m); ++index) {
    if (ranges_m[index] >= reach_m) {
      ++far_count;
    } else if (ranges_m[index] > 0) {
      near.push_back(index);
    }
  }
  // Close up to a floor or a roof there is nothing further off to tell the world by.
  const bool can_tell = far_count > near.size();
  for (std::size_t index = 0; can_tell && index < ranges_m.size(); ++index) {
    if (ranges_m[index] == 0 || ranges_m[index] >= reach_m) rays_[index].note_clear();
  }
  if (near.empty()) return near;

  const int thin_columns = std::max(1, static_cast<int>(std::lround(kThinPartAngle * columns_per_rad)));
  const std::vector<bool> joined = joined_to_world({ranges_m, columns}, near, reach_m, thin_columns);
  std::vector<int> own;
  for (const int index : near) {
    const float range_m = ranges_m[index];
    const bool detached = can_tell && !joined[index];
    if (detached && !rays_[index].known_clear()) {
      rays_[index].note_own(range_m);
      own.push_back(index);
    } else if ((detached && range_m < radius_m_) || is_learnt(index, range_m, columns)) {
      own.push_back(index);
    }
  }
  return own;
}

}  // namespace myotis
