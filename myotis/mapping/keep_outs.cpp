#include "myotis/mapping/keep_outs.h"

#include <algorithm>

namespace myotis {

const KeepOuts& KeepOuts::none() {
  static const KeepOuts kNone;
  return kNone;
}

KeepOuts::Handle KeepOuts::add(const KeepOut& keep_out) {
  entries_.push_back({next_handle_, keep_out});
  return next_handle_++;
}

void KeepOuts::remove(Handle handle) {
  std::erase_if(entries_, [&](const Entry& entry) { return entry.handle == handle; });
}

void KeepOuts::remove_within(const Cylinder& area) {
  std::erase_if(entries_, [&](const Entry& entry) { return area.contains(entry.keep_out.area.centre); });
}

bool KeepOuts::remove_all_of(KeepOut::Owner owner) {
  return std::erase_if(entries_, [&](const Entry& entry) { return entry.keep_out.owner == owner; }) > 0;
}

void KeepOuts::expire(Time now) {
  std::erase_if(entries_, [&](const Entry& entry) { return entry.keep_out.expiry <= now; });
}

void KeepOuts::follow(const AnchorMoves& moves) {
  for (Entry& entry : entries_) moves.apply(entry.keep_out.area.centre, entry.keep_out.anchor);
}

bool KeepOuts::contains(const Vec3& point) const { return is_near(point, 0); }

bool KeepOuts::contains(const Vec3& point, KeepOut::Owner owner) const {
  return std::ranges::any_of(entries_, [&](const Entry& entry) {
    return entry.keep_out.owner == owner && entry.keep_out.area.contains(point);
  });
}

bool KeepOuts::admits(const Vec3& start, const Vec3& from, const Vec3& to) const {
  if (!contains(to)) return true;
  const auto leads_inwards = [&](const Entry& entry) {
    const Cylinder& area = entry.keep_out.area;
    return entry.keep_out.owner == KeepOut::Owner::kGate && area.contains(to) &&
           (to - area.centre).head<2>().norm() < (start - area.centre).head<2>().norm();
  };
  return contains(from) && std::ranges::none_of(entries_, leads_inwards);
}

bool KeepOuts::is_near(const Vec3& point, double distance_m) const {
  return std::ranges::any_of(entries_, [&](const Entry& entry) {
    const Cylinder& area = entry.keep_out.area;
    return Cylinder{area.centre, area.radius_m + distance_m, area.height_m + 2 * distance_m}.contains(point);
  });
}

}  // namespace myotis
