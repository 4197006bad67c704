#pragma once

#include <vector>

#include "myotis/core/geometry.h"
#include "myotis/core/time.h"

namespace myotis {

/// An area that goals and routes stay out of. A route that begins inside may still leave it.
struct KeepOut {
  enum class Owner { kOperator, kGate, kFog, kRecovery };

  Owner owner = Owner::kOperator;
  Cylinder area;
  Time expiry = Time::max();
};

/// The keep-outs in force. Planners are handed them; no map stores them.
class KeepOuts {
 public:
  using Handle = int;

  static const KeepOuts& none();

  Handle add(const KeepOut& keep_out);
  /// A handle that has expired or been removed is ignored.
  void remove(Handle handle);
  /// Removes those whose centres lie in `area`, whoever owns them.
  void remove_within(const Cylinder& area);
  void expire(Time now);

  bool contains(const Vec3& point) const;
  /// Whether one of them comes within about `distance_m`.
  bool is_near(const Vec3& point, double distance_m) const;

 private:
  struct Entry {
    Handle handle;
    KeepOut keep_out;
  };

  std::vector<Entry> entries_;
  Handle next_handle_ = 0;
};

}  // namespace myotis
