#include "myotis/search/viewpoint_cache.h"

#include <algorithm>
#include <cmath>

#include "myotis/search/information.h"

namespace myotis {
namespace {

constexpr double kViewpointSpacingM = 3;
constexpr double kFarSpacingM = 6;
constexpr double kLargestBlockM = 4;
constexpr double kVisitRadiusM = 2.5;
/// A stored viewpoint lasts until its gain falls to this share of the least for a new one, so that it does not flicker.
constexpr double kKeptShare = 0.7;
/// Over the least clearance: what a surface viewpoint needs, what it is moved to, and what a lowered frontier needs.
constexpr double kSurfaceRoomM = 0.3;
constexpr double kSurfaceComfortM = 0.65;
constexpr double kLoweredRoomM = 0.55;
constexpr double kSurfaceClimbM = 1;
/// A surface viewpoint is sampled this far from its facet, and up to this far aside, level and vertically.
constexpr double kLeastStandOffM = 1.2;
constexpr double kMostStandOffM = 2.6;
constexpr double kAsideM = 1.5;
constexpr double kAsideVerticallyM = 0.1;
/// Another heading, and a new viewpoint, must show this much more than the one that they replace.
constexpr double kBetterHeading = 1.2;
constexpr double kBetterViewpoint = 1.3;
/// A frontier is lowered if that is by more than this, and keeps this share of its gain.
constexpr double kWorthLoweringM = 0.5;
constexpr double kLoweredShare = 0.6;
/// Facets worth more than this are always sampled; others in proportion.
constexpr double kSurelyWantingGain = 0.5;
/// Surface viewpoints beyond the first are judged again only by this chance, and beyond the second not at all.
constexpr double kSurfaceFreshM = 6;
constexpr double kSurfaceSettledM = 12;
constexpr double kSettledChance = 0.5;
constexpr double kSurfaceSamplingRadiusM = 10;
constexpr int kSurfaceSamples = 8;
constexpr int kSurfaceHeadings = 6;
/// Low enough for the cameras to see the floor well.
constexpr double kViewingHeightM = 1.6;
constexpr double kBlankCellM = 1;

}  // namespace

const Viewpoint* ViewpointCache::find(int id) const {
  const auto found = viewpoints_.find(id);
  return found == viewpoints_.end() ? nullptr : &found->second;
}

void ViewpointCache::remove(int id) {
  if (const Viewpoint* viewpoint = find(id)) index_.remove(id, viewpoint->position);
  viewpoints_.erase(id);
}

void ViewpointCache::block(Viewpoint::Kind kind, const Vec3& place, double radius_m) {
  block_index_.add(static_cast<int>(blocks_.size()), place);
  blocks_.push_back({kind, place, std::min(radius_m, kLargestBlockM), maps_.dense().anchor_at(place)});
  for (const int id : within(place, blocks_.back().radius_m)) {
    if (viewpoints_.at(id).kind == kind) remove(id);
  }
}

void ViewpointCache::unblock(const Cylinder& area) {
  for (int id = 0; id < std::ssize(blocks_); ++id) {
    if (area.contains(blocks_[id].place)) block_index_.remove(id, blocks_[id].place);
  }
}

void ViewpointCache::follow(const AnchorMoves& moves) {
  for (auto& [id, viewpoint] : viewpoints_) index_.follow(moves, id, viewpoint.position, viewpoint.anchor);
  for (int id = 0; id < std::ssize(blocks_); ++id)
    block_index_.follow(moves, id, blocks_[id].place, blocks_[id].anchor);
}

bool ViewpointCache::is_blocked(const Viewpoint& viewpoint) const {
  return std::ranges::any_of(block_index_.within(viewpoint.position, kLargestBlockM), [&](int id) {
    return blocks_[id].kind == viewpoint.kind &&
           (blocks_[id].place - viewpoint.position).norm() <= blocks_[id].radius_m;
  });
}

bool ViewpointCache::is_blank(const Vec3& place) {
  const auto cell = GridIndex<BlankView>::containing(place, 1 / kBlankCellM);
  if (blank_.contains(cell)) return true;
  if (maps_.blank_view == nullptr || !maps_.blank_view->is_blank(place)) return false;
  const Vec3 ray = place - position_;
  const std::optional<RayStop> stop = maps_.dense().cast(position_, ray.normalized(), ray.norm());
  if (stop && stop->met == Occupancy::kOccupied) return false;
  return blank_[cell] = true;
}

bool ViewpointCache::judge(Viewpoint& viewpoint, double share) {
  const double least_m = maps_.spheres.min_clearance_m();
  const double needed_m =
      viewpoint.kind == Viewpoint::Kind::kFrontier ? least_m : std::max(least_m, share * (least_m + kSurfaceRoomM));
  if (maps_.field().clearance(viewpoint.position, needed_m) < needed_m) return false;

  if (viewpoint.kind == Viewpoint::Kind::kFrontier) {
    viewpoint.gain =
        unknown_share(maps_.field(), viewpoint.position, [this](const Vec3& place) { return is_blank(place); });
    if (viewpoint.gain < share * settings_.least_unknown_share) return false;
    viewpoint.value = settings_.frontier_base + settings_.frontier_gain * viewpoint.gain;
  } else {
    if (maps_.fog != nullptr && maps_.fog->contains(viewpoint.position)) return false;
    const SurfaceView view(maps_.facets, maps_.cameras, viewpoint.position);
    viewpoint.gain = view.gain(*viewpoint.heading);
    const double first = *viewpoint.heading;
    for (int turn = 1; share == 1 && turn < kSurfaceHeadings; ++turn) {
      const double heading = wrap_angle(first + 2 * kPi * turn / kSurfaceHeadings);
      const double gain = view.gain(heading);
      if (gain <= kBetterHeading * viewpoint.gain) continue;
      viewpoint.gain = gain;
      viewpoint.heading = heading;
    }
    if (viewpoint.gain < share * settings_.least_surface_facets) return false;
    viewpoint.value = settings_.surface_gain * viewpoint.gain;
  }
  viewpoint.value *= 1 - maps_.visits.time_near(viewpoint.position, kVisitRadiusM) / settings_.visit_limit_s;
  viewpoint.anchor = maps_.dense().anchor_at(viewpoint.position);
  return viewpoint.value > 0 && !is_blocked(viewpoint);
}

std::vector<int> ViewpointCache::rivals_of(const Viewpoint& viewpoint, double radius_m) const {
  std::vector<int> rivals = within(viewpoint.position, radius_m);
  std::erase_if(rivals, [&](int id) {
    const Viewpoint& other = viewpoints_.at(id);
    return id == viewpoint.id || other.kind != viewpoint.kind ||
           !maps_.dense().in_sight(viewpoint.position, other.position);
  });
  return rivals;
}

void ViewpointCache::offer(Viewpoint viewpoint, const CostField& reach, std::optional<int> keep) {
  viewpoint.id = next_id_;
  const std::vector<int> rivals = rivals_of(viewpoint, kViewpointSpacingM);
  for (const int id : rivals) {
    const Viewpoint& rival = viewpoints_.at(id);
    if (kBetterViewpoint * rival.gain >= viewpoint.gain && reach.cost_to(rival.position)) return;
  }
  if (!reach.cost_to(viewpoint.position)) return;
  for (const int id : rivals) {
    if (id != keep) remove(id);
  }
  index_.add(viewpoint.id, viewpoint.position);
  viewpoints_[next_id_++] = viewpoint;
}

void ViewpointCache::sample_frontiers(const Vec3& position, const CostField& reach, std::optional<int> keep) {
  const SphereGraph& graph = maps_.spheres.graph();
  for (const SphereId id : graph.centred_within(position, kLocalRadiusM)) {
    Viewpoint viewpoint{.position = graph[id].centre};
    if (graph[id].links.empty() || !judge(viewpoint, 1)) continue;
    const std::optional<RayStop> floor = maps_.dense().cast(viewpoint.position, -Vec3::UnitZ(), 2 * kMaxSphereRadiusM);
    if (floor && floor->distance_m > kViewingHeightM + kWorthLoweringM) {
      Viewpoint lower{.position = viewpoint.position - (floor->distance_m - kViewingHeightM) * Vec3::UnitZ()};
      const double roomy_m = maps_.spheres.min_clearance_m() + kLoweredRoomM;
      if (maps_.field().clearance(lower.position, roomy_m) >= roomy_m && judge(lower, 1) &&
          lower.gain > kLoweredShare * viewpoint.gain)
        viewpoint = lower;
    }
    offer(viewpoint, reach, keep);
  }
}

void ViewpointCache::sample_surfaces(const Vec3& position, const CostField& reach, std::optional<int> keep) {
  std::vector<Facet> wanting = maps_.facets.within(position, kSurfaceSamplingRadiusM);
  std::erase_if(wanting, [&](const Facet& facet) { return facet.gain() <= kSurelyWantingGain * random_.uniform(); });
  for (int sample = 0; sample < kSurfaceSamples && !wanting.empty(); ++sample) {
    const Facet& facet = wanting[random_.index(wanting.size())];
    const Vec3 target = facet.position.cast<double>();
    const Vec3 aside = random_.direction().cwiseProduct(Vec3(kAsideM, kAsideM, kAsideVerticallyM));
    const Vec3 start = target + random_.uniform(kLeastStandOffM, kMostStandOffM) * facet.normal.cast<double>() + aside;
    const Vec3 place =
        maps_.field()
            .climb(start, Vec3::Zero(), maps_.spheres.min_clearance_m() + kSurfaceComfortM, kSurfaceClimbM)
            .position;
    const Vec3 onward = place - position;
    Viewpoint viewpoint{
        .kind = Viewpoint::Kind::kSurface, .position = place, .heading = std::atan2(onward.y(), onward.x())};
    if (judge(viewpoint, 1)) offer(viewpoint, reach, keep);
  }
}

void ViewpointCache::thin_out(int id, std::optional<int> keep) {
  const Viewpoint* viewpoint = find(id);
  if (viewpoint == nullptr || id == keep) return;
  const std::vector<int> rivals = rivals_of(*viewpoint, kFarSpacingM);
  if (std::ranges::any_of(rivals, [&](int rival) { return viewpoints_.at(rival).gain > viewpoint->gain; })) remove(id);
}

void ViewpointCache::update(const Vec3& position, const CostField& reach, std::optional<int> keep) {
  position_ = position;
  for (const int id : within(position, kKeptFreshM)) {
    Viewpoint& viewpoint = viewpoints_.at(id);
    // The further a surface viewpoint is from the cameras, the less they can have changed it.
    const double distance_m = (viewpoint.position - position).norm();
    const bool settled =
        viewpoint.kind == Viewpoint::Kind::kSurface && id != keep &&
        (distance_m > kSurfaceSettledM || (distance_m > kSurfaceFreshM && random_.chance(kSettledChance)));
    if (!settled && !judge(viewpoint, kKeptShare)) remove(id);
  }
  sample_frontiers(position, reach, keep);
  if (objective_ == Objective::kArtifacts) sample_surfaces(position, reach, keep);

  const std::vector<int> were_local = std::exchange(local_, within(position, kKeptFreshM));
  for (const int id : were_local) {
    if (std::ranges::count(local_, id) == 0) thin_out(id, keep);
  }
}

}  // namespace myotis
