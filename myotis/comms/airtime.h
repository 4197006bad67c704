#pragma once

#include <algorithm>
#include <cstddef>

#include "myotis/core/time.h"

namespace myotis {

/// Learns how much the channel carries from when the node is, and is not, asked for packets. It keeps the budget for
/// bulk data (statuses, maps, documents), which grows while it is the limit and halves when the channel is full.
class Airtime {
 public:
  /// Call first whenever the node is asked for a packet, and on_answered() with that packet's size, or 0.
  void on_asked(Time now);
  void on_answered(std::size_t bytes);
  void on_heard(std::size_t bytes) { recent_bytes_ += static_cast<double>(bytes); }

  /// The nearest thing that it has to the present.
  Time last_asked() const { return std::max(last_asked_, Time()); }
  /// Whether the channel has lately been filled by little traffic. Repeats and summaries should then be rarer.
  bool is_narrow() const { return last_asked_ < narrow_until_; }

  /// The last item taken may overdraw the budget.
  bool has_bulk_budget() const { return credit_bytes_ > 0; }
  void spend_on_bulk(std::size_t bytes) { credit_bytes_ -= static_cast<double>(bytes); }

 private:
  Time last_asked_ = Time::min();
  Time narrow_until_ = Time::min();
  bool had_more_to_say_ = false;
  /// Sent and heard, fading in a second.
  double recent_bytes_ = 0;
  double bulk_bytes_per_s_ = 1000;
  double credit_bytes_ = 0;
};

}  // namespace myotis
