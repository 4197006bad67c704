#pragma once

#include <vector>

#include "myotis/core/anchored.h"
#include "myotis/mapping/grid_index.h"

namespace myotis {

/// Finds numbered things by their position, in time that does not grow with their count.
class PointIndex {
 public:
  /// `bucket_m` should be about the radius of a typical search.
  explicit PointIndex(double bucket_m) : per_metre_(1 / bucket_m) {}

  void add(int id, const Vec3& position) {
    buckets_[Bucket::containing(position, per_metre_)].push_back({position, id});
  }

  /// False if it was not there.
  bool remove(int id, const Vec3& position) {
    return std::erase_if(buckets_[Bucket::containing(position, per_metre_)],
                         [id](const Entry& entry) { return entry.id == id; }) > 0;
  }

  /// Takes a thing's `position` along with its entry, if its anchor moves. Says whether it does.
  bool follow(const AnchorMoves& moves, int id, Vec3& position, AnchorId anchor) {
    const Pose* by = moves.of(anchor);
    if (by == nullptr) return false;
    const bool was_listed = remove(id, position);
    position = *by * position;
    if (was_listed) add(id, position);
    return true;
  }

  std::vector<int> within(const Vec3& centre, double radius_m) const {
    std::vector<int> found;
    for_each_index_near<Bucket>(centre, radius_m, per_metre_, [&](const Bucket& index) {
      const auto bucket = buckets_.find(index);
      if (bucket == buckets_.end()) return;
      for (const Entry& entry : bucket->second) {
        if ((entry.position - centre).squaredNorm() <= square(radius_m)) found.push_back(entry.id);
      }
    });
    return found;
  }

 private:
  using Bucket = GridIndex<PointIndex>;
  struct Entry {
    Vec3 position;
    int id;
  };

  double per_metre_;
  GridTable<Bucket, std::vector<Entry>> buckets_;
};

}  // namespace myotis
