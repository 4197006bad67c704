#pragma once

#include <map>
#include <optional>
#include <string>

#include "myotis/core/geometry.h"

namespace myotis {

struct FrameTransform {
  std::string parent;
  std::string child;
  Pose T_parent_child = Pose::Identity();
};

/// The transforms of a recording that never change, whether they came on /tf_static or on /tf.
class TfTree {
 public:
  void add(const FrameTransform& transform);
  /// T_a_b; nothing unless fixed transforms join the two frames.
  std::optional<Pose> between(const std::string& a, const std::string& b) const;

 private:
  struct Link {
    FrameTransform first;
    bool moves = false;
  };

  /// From `frame` up to the last frame that it is fixed to.
  FrameTransform to_root(const std::string& frame) const;

  std::map<std::string, Link> by_child_;
};

}  // namespace myotis
