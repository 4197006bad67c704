#include "myotis/sim/vehicle/vehicle.h"

#include <fmt/format.h>

namespace myotis {
namespace {

constexpr double kMaxTouchdownSpeedMps = 1;
constexpr double kMaxTouchdownTilt = radians(35);
/// A UAV that moves further than this along the floor is scraping it.
constexpr double kPadRadiusM = 0.5;
constexpr double kContactLookAheadM = 1;

Footing footing_of(const Pose& T_world_rest, const VehicleSettings& vehicle) {
  return {T_world_rest.translation() - vehicle.rest_height_m * Vec3::UnitZ(), T_world_rest.linear().col(2)};
}

}  // namespace

Vehicle::Vehicle(const VehicleSettings& settings, const Pose& T_world_start)
    : settings_(settings), body_(settings, T_world_start), T_world_rest_(T_world_start) {}

void Vehicle::advance(const RotorValues& rotor_speeds, const World& world, const Air& air) {
  if (phase_ == Phase::kCrashed) {
    body_.fall(T_world_rest_.translation().z());
    return;
  }
  const VehicleState& state = body_.state();
  body_.spin(rotor_speeds, air);
  const double lift_n = body_.thrust_n() * (state.orientation * Vec3::UnitZ()).z();
  if (phase_ == Phase::kStanding && lift_n > settings_.mass_kg * kGravityMps2 && state.velocity.z() > -0.01) {
    phase_ = Phase::kAirborne;
    pad_ = Pad{state.position, footing_of(T_world_rest_, settings_), true};
  }
  if (phase_ == Phase::kStanding) {
    body_.stand(T_world_rest_);
    return;
  }
  body_.fly(air);
  if (!touches_solid(world)) {
    pad_.reset();
  } else if (const std::optional<std::string> cause = judge_touch(world)) {
    crash(*cause, world);
  } else if (state.velocity.dot(pad_->footing.normal) < 0 &&
             state.position.z() <= pad_->footing.point.z() + settings_.rest_height_m) {
    phase_ = Phase::kStanding;
    T_world_rest_ = pad_->footing.rest_pose(state.heading(), settings_);
  }
}

void Vehicle::crash(std::string cause, const World& world) {
  if (phase_ == Phase::kCrashed) return;
  phase_ = Phase::kCrashed;
  crash_cause_ = std::move(cause);
  const Vec3& position = body_.state().position;
  const double floor_z = surface_under(world, position, INFINITY).value_or(position.z());
  T_world_rest_.translation().z() = std::min(position.z(), floor_z + settings_.rest_height_m);
}

bool Vehicle::touches_solid(const World& world) {
  const Vec3& position = body_.state().position;
  if (safe_version_ == world.version() && (position - safe_centre_).norm() < safe_radius_m_) return false;
  safe_centre_ = position;
  safe_version_ = world.version();
  safe_radius_m_ = world.clearance(position, settings_.radius_m + kContactLookAheadM) - settings_.radius_m;
  return safe_radius_m_ < 0;
}

std::optional<std::string> Vehicle::judge_touch(const World& world) {
  const VehicleState& state = body_.state();
  const std::optional<Footing> below =
      footing_under(world, state.position, settings_.radius_m + settings_.rest_height_m, settings_);
  if (below && below->slope() < kMaxStandingSlope) {
    if (!pad_) pad_ = Pad{state.position};
    pad_->footing = *below;
  }
  if (!pad_ && below) return fmt::format("a slope of {:.0f}°", degrees(below->slope()));
  if (!pad_ || !pad_->footing.leaves_room(world, state.position, settings_)) return "a wall or an obstacle";
  const bool taking_off = pad_->stood_on && state.velocity.z() > 0;
  if (!taking_off && state.velocity.norm() >= kMaxTouchdownSpeedMps) {
    return fmt::format("the floor, at {:.1f} m/s", state.velocity.norm());
  }
  if ((state.position - pad_->centre).head<2>().norm() > kPadRadiusM) return "the floor, by scraping along it";
  if ((state.orientation * Vec3::UnitZ()).dot(pad_->footing.normal) < std::cos(kMaxTouchdownTilt)) {
    return "the floor, with a rotor";
  }
  return std::nullopt;
}

}  // namespace myotis
