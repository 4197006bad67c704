#include "myotis/control/touchdown_detector.h"

namespace myotis {
namespace {

/// With so little of its weight in thrust, a UAV in the air would gain 0.9 m/s downwards within kCarriedFor.
constexpr double kCarriedThrustShare = 0.7;
constexpr Duration kCarriedFor = std::chrono::milliseconds(300);
constexpr double kCarriedSpeedMps = 0.25;

}  // namespace

bool TouchdownDetector::update(const VehicleState& state, const Reference& reference, const RateCommand& command) {
  const bool carried = command.thrust < kCarriedThrustShare * hover_thrust_ &&
                       std::abs(state.velocity.z()) < kCarriedSpeedMps && reference.position.z() < state.position.z();
  if (!carried) {
    carried_since_.reset();
    return false;
  }
  if (!carried_since_) carried_since_ = state.time;
  return state.time - *carried_since_ >= kCarriedFor;
}

}  // namespace myotis
