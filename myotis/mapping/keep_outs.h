#pragma once

#include <vector>

#include "myotis/core/anchored.h"
#include "myotis/core/time.h"

namespace myotis {

/// An area that goals and routes stay out of. A route that begins inside may still leave it.
struct KeepOut {
  enum class Owner {
    kOperator,
    /// The staging area. It is left only outwards: to brush its edge does not open what lies behind it.
    kGate,
    kFog,
    /// A passage at which the vehicle has stalled once, and one at which it has stalled again.
    kDetour,
    kDeadEnd
  };

  Owner owner = Owner::kOperator;
  Cylinder area;
  Time expiry = Time::max();
  AnchorId anchor = 0;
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
  /// False if it had none.
  bool remove_all_of(KeepOut::Owner owner);
  void expire(Time now);
  void follow(const AnchorMoves& moves);

  bool contains(const Vec3& point) const;
  bool contains(const Vec3& point, KeepOut::Owner owner) const;
  /// Whether a route that began at `start` may step from `from` to `to`.
  bool admits(const Vec3& start, const Vec3& from, const Vec3& to) const;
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
