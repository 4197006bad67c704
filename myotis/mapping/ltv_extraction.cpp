#include "myotis/mapping/ltv_extraction.h"

#include <algorithm>
#include <limits>

namespace myotis {
namespace {

/// The least upright box around the spheres.
LtvMap::Segment fit_box(const SphereGraph& graph, const std::vector<SphereId>& members) {
  constexpr int kYaws = 12;
  LtvMap::Segment best;
  double least_volume = std::numeric_limits<double>::infinity();
  for (int step = 0; step < kYaws; ++step) {
    const double yaw = kPi / 2 * step / kYaws;
    const Mat3 R_world_box = exp_rotation({0, 0, yaw}).toRotationMatrix();
    Box extent;
    for (const SphereId id : members) {
      const Vec3 centre = R_world_box.transpose() * graph[id].centre;
      extent.extend(Vec3(centre.array() - graph[id].radius_m)).extend(Vec3(centre.array() + graph[id].radius_m));
    }
    if (extent.volume() >= least_volume) continue;
    least_volume = extent.volume();
    best = {R_world_box * extent.center(), extent.sizes() / 2, yaw};
  }
  return best;
}

bool is_scrap(const SphereSegment& segment) {
  return segment.portals.empty() || (segment.portals.size() == 1 && segment.spheres.size() <= 2);
}

void move_box(const Pose& by, LtvMap::Segment& box) {
  box.centre = by * box.centre;
  box.yaw += heading_of(by.linear());
}

}  // namespace

LtvMap transformed(const Pose& T_a_b, LtvMap map) {
  for (LtvMap::Segment& segment : map.segments) move_box(T_a_b, segment);
  for (LtvMap::Frontier& frontier : map.frontiers) frontier.position = T_a_b * frontier.position;
  return map;
}

double distance_outside(const LtvMap::Segment& segment, const Vec3& point) {
  const Vec3 local = exp_rotation({0, 0, -segment.yaw}) * (point - segment.centre);
  return (local.cwiseAbs() - segment.half_size).maxCoeff();
}

LtvMap::Segment LtvExtractor::measure(const std::vector<SphereId>& members) const {
  constexpr double kSurfaceMarginM = 0.8;
  LtvMap::Segment box = fit_box(spheres_.graph(), members);
  double whole = 0;
  double left = 0;
  for (const Facet& facet : facets_.within(box.centre, box.half_size.norm() + kSurfaceMarginM)) {
    if (distance_outside(box, facet.position.cast<double>()) > kSurfaceMarginM) continue;
    whole += Facet{facet.position, facet.normal}.gain();
    left += facet.gain();
  }
  box.coverage = whole > 0 ? 1 - left / whole : 0;
  return box;
}

void LtvExtractor::follow(const AnchorMoves& moves, double settled_within_m) {
  for (Remembered& known : remembered_) {
    const Pose* move = known.spheres.empty() ? nullptr : moves.of(spheres_.graph()[known.spheres.front()].anchor);
    if (move == nullptr) continue;
    move_box(*move, known.box);
    known.measure_within_m = settled_within_m;
  }
}

LtvMap LtvExtractor::extract(const std::vector<LtvMap::Frontier>& frontiers, const Vec3& position,
                             double changed_within_m) {
  const SegmentGraph& segments = spheres_.segments();
  LtvMap map;
  remembered_.resize(segments.id_limit());
  std::vector<int> index_of(segments.id_limit(), -1);
  for (SegmentId id = 0; id < segments.id_limit(); ++id) {
    if (is_scrap(segments[id])) continue;
    Remembered& known = remembered_[id];
    if (known.spheres != segments[id].spheres ||
        (known.box.centre - position).norm() < known.measure_within_m.value_or(changed_within_m)) {
      known = {segments[id].spheres, measure(segments[id].spheres)};
    }
    index_of[id] = static_cast<int>(map.segments.size());
    map.segments.push_back(known.box);
  }

  for (SegmentId id = 0; id < segments.id_limit(); ++id) {
    for (const SphereSegment::Portal& portal : segments[id].portals) {
      const int other = index_of[segments.segment_of(portal.outside)];
      if (index_of[id] >= 0 && other > index_of[id]) map.portals.emplace_back(index_of[id], other);
    }
  }

  for (LtvMap::Frontier frontier : frontiers) {
    int index = -1;
    for (const SphereId id : spheres_.graph().overlapping(frontier.position, 1)) {
      const SegmentId own = segments.segment_of(id);
      index = std::max(index, index_of[own]);
      if (index < 0 && !segments[own].portals.empty()) {
        index = index_of[segments.segment_of(segments[own].portals.front().outside)];
      }
    }
    if (index < 0) continue;
    frontier.segment = index;
    map.frontiers.push_back(frontier);
  }
  return map;
}

}  // namespace myotis
