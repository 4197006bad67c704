#include "myotis/io/recording/ros/tf_tree.h"

namespace myotis {

void TfTree::add(const FrameTransform& transform) {
  constexpr double kLeastChange = 0.01;
  Link& link = by_child_.try_emplace(transform.child, Link{transform}).first->second;
  const double change = (link.first.T_parent_child.matrix() - transform.T_parent_child.matrix()).norm();
  link.moves |= transform.parent == link.first.parent && !(change < kLeastChange);
}

FrameTransform TfTree::to_root(const std::string& frame) const {
  FrameTransform chain{frame, frame};
  // The count ends a walk round a cycle.
  for (std::size_t steps = 0; steps < by_child_.size(); ++steps) {
    const auto link = by_child_.find(chain.parent);
    if (link == by_child_.end() || link->second.moves) break;
    chain.parent = link->second.first.parent;
    chain.T_parent_child = link->second.first.T_parent_child * chain.T_parent_child;
  }
  return chain;
}

std::optional<Pose> TfTree::between(const std::string& a, const std::string& b) const {
  const FrameTransform from_a = to_root(a);
  const FrameTransform from_b = to_root(b);
  if (from_a.parent != from_b.parent) return std::nullopt;
  return from_a.T_parent_child.inverse() * from_b.T_parent_child;
}

}  // namespace myotis
