#include "myotis/mapping/visit_tree.h"

namespace myotis {

void VisitTree::visit(const Vec3& position, double stay_s, AnchorId anchor) {
  int best = -1;
  for (const int id : index_.within(position, same_place_m_)) {
    if (best < 0 || places_[id].from_root_m < places_[best].from_root_m) best = id;
  }
  if (best < 0) {
    best = static_cast<int>(places_.size());
    const double from_root_m =
        current_ < 0 ? 0 : places_[current_].from_root_m + (position - places_[current_].position).norm();
    places_.push_back({position, current_, from_root_m, 0, anchor});
    index_.add(best, position);
  }
  current_ = best;
  places_[current_].stay_s += stay_s;
}

void VisitTree::follow(const AnchorMoves& moves) {
  for (int id = 0; id < std::ssize(places_); ++id) index_.follow(moves, id, places_[id].position, places_[id].anchor);
}

std::vector<Vec3> VisitTree::way_home() const {
  std::vector<Vec3> way;
  for (int id = current_; id >= 0; id = places_[id].parent) way.push_back(places_[id].position);
  return way;
}

double VisitTree::time_near(const Vec3& position, double radius_m) const {
  double total_s = 0;
  for (const int id : index_.within(position, radius_m)) total_s += places_[id].stay_s;
  return total_s;
}

}  // namespace myotis
