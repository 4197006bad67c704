#pragma once

#include <optional>

#include "myotis/localization/lidar/feature_alignment.h"
#include "myotis/localization/lidar/feature_map.h"
#include "myotis/localization/lidar/previous_scan.h"
#include "myotis/localization/plane_map.h"

namespace myotis {

/// With a heading this uncertain, even a good fit may be a room turned round, and it takes many points to tell.
inline bool is_blind(const PoseGuess& guess) {
  constexpr double kBlindTurnSigma = 0.9;
  return guess.turn_sigma > kBlindTurnSigma;
}

/// Finds where a scan lies among the earlier ones. Points are de-skewed, in the LiDAR's frame.
class ScanLocator {
 public:
  /// `planes` must outlive it.
  ScanLocator(double range_sigma_m, PlaneMap& planes) : range_sigma_m_(range_sigma_m), planes_(planes) {}

  bool empty() const { return last_added_.points.empty(); }

  /// From a few points: scan to map. If that fits worse than scans have lately, it tries scan to scan, and then other
  /// headings and places between `T_map_last` and the prediction.
  FeatureAlignment locate_roughly(std::span<const Vec3f> points, const PoseGuess& predicted, const Pose& T_map_last);
  /// Scan to map, from a pose that is nearly right.
  FeatureAlignment refine(std::span<const Vec3f> points, const Pose& T_map_lidar, const PoseGuess& predicted);
  /// Checks a pose that was `found` far from the prediction against the previous scan. If that says that the LiDAR did
  /// not move so, and the map fits hardly better there, the match has slid, and is put back. If the map fits better,
  /// an older part of it has taken over, as where a loop meets its start; this then gives the pose by the part left.
  std::optional<Pose> review_leap(std::span<const Vec3f> points, const PoseGuess& predicted, FeatureAlignment& found);
  /// False if the last rough match was little better than points at random would give, or far worse than is usual.
  bool fits_map() const { return fits_map_; }
  /// A feature's centre depends on the side that it was seen from, which bends a long tunnel's map. So where most
  /// points lie on sharp planes, those have the last word.
  Pose polished(std::span<const Vec3f> points, const Pose& T_map_lidar);
  /// Of the points last polished.
  double share_on_planes() const { return share_on_planes_; }
  /// Whether the planes had the last word. The features then need only half as many points.
  bool on_planes() const;

  /// The scan must have some points.
  void add_features(const PlacedScan& scan);
  void add_planes(const PlacedScan& scan);
  void forget_features();
  /// Takes how well the scan last added fits the map as the measure for the next.
  void learn_usual_fit(std::size_t points);

 private:
  FeatureAlignment to_map(std::span<const Vec3f> points, const PoseGuess& start, const PoseGuess& prior);
  FeatureAlignment to_scan(std::span<const Vec3f> points, const PoseGuess& guess);
  FeatureAlignment to_scan_and_map(std::span<const Vec3f> points, const PoseGuess& guess);
  std::vector<PoseGuess> likeliest(std::span<const Vec3f> points, const std::vector<PoseGuess>& guesses);

  double range_sigma_m_;
  FeatureMap map_;
  PlaneMap& planes_;
  /// The last scan; if that is sparse, with points of the ones before.
  PlacedScan last_added_;
  /// Made of `last_added_` when first needed.
  std::optional<PreviousScan> previous_;
  /// Of the last few scans, and of the last few dozen.
  double usual_fit_ = 0;
  double lasting_fit_ = 0;
  bool fits_map_ = true;
  double share_on_planes_ = 0;
};

/// At most `count` of `items`, evenly picked.
template <class Item>
std::vector<Item> evenly_picked(const std::vector<Item>& items, std::size_t count) {
  if (items.size() <= count) return items;
  std::vector<Item> picked(count);
  for (std::size_t i = 0; i < count; ++i) picked[i] = items[i * items.size() / count];
  return picked;
}

}  // namespace myotis
