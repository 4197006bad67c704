#include "myotis/planning/trajectory/guide_flight.h"

#include <algorithm>
#include <cmath>

namespace myotis {
namespace {

/// How quickly an offset from the line dies away, and the share of the acceleration that may be needed to end it.
constexpr double kRejoinPerS = 2.5;
constexpr double kRejoinShare = 0.5;
constexpr double kOnLineM = 0.01;
/// When both are short of acceleration, steering leaves this share of it to braking.
constexpr double kLeastBrakingShare = 0.45;
constexpr double kArrivedM = 1e-7;
constexpr int kMaxGuideSteps = 20000;

/// A velocity that the guide should have, split by the line's direction.
struct Course {
  Vec3 direction;
  Vec3 velocity;
  /// How far the guide trails its place on the line, and how far it is beside it.
  double behind_m = 0;
  double aside_m = 0;
};

Course course_along(const FlightLine& line, double progress_m, const GuidePoint& guide, double speed_mps,
                    const MotionLimits& limits) {
  const Vec3 place = line.position_at(progress_m);
  const Vec3 chord = line.position_at(progress_m + std::max(speed_mps * kKnotStepS, 1e-6)) - place;
  const Vec3 offset = place - guide.position;
  // Past the line's end, the way is straight to it.
  const Vec3 direction = (chord.norm() > 1e-9 ? chord : offset).normalized();
  const double behind_m = offset.dot(direction);
  const Vec3 aside = offset - behind_m * direction;
  const double rejoin_mps =
      std::min(kRejoinPerS * aside.norm(), std::sqrt(2 * kRejoinShare * limits.acceleration_mps2 * aside.norm()));
  // Round a cusp, the chord is much shorter than the way along the line.
  const bool ends = progress_m + speed_mps * kKnotStepS >= line.length_m();
  const double along_mps = ends ? speed_mps : chord.norm() / kKnotStepS;
  return {direction, along_mps * direction + rejoin_mps * aside.normalized(), behind_m, aside.norm()};
}

/// The part of the change to the course's velocity that one step allows. Steering comes before speed.
Vec3 allowed_change(const Course& course, const Vec3& velocity, double hard_mps, double normal_mps) {
  const Vec3 change = course.velocity - velocity;
  const double along = change.dot(course.direction);
  const Vec3 across = change - along * course.direction;
  const auto rest_of = [](double whole, double used) { return std::sqrt(std::max(0.0, square(whole) - square(used))); };

  const double backwards = -velocity.normalized().dot(course.direction);
  const bool braking = along < 0 || backwards > 0;
  const double room =
      braking ? std::max(rest_of(hard_mps, across.norm()), std::max(kLeastBrakingShare, backwards) * hard_mps)
              : rest_of(normal_mps, across.norm());
  const double allowed = std::clamp(along, -room, room);
  return allowed * course.direction + std::min(across.norm(), rest_of(hard_mps, allowed)) * across.normalized();
}

/// No faster than the limits, or than `before` if that broke them.
Vec3 within_speed_limits(Vec3 velocity, const Vec3& before, const MotionLimits& limits) {
  const double vertical_mps = std::max(limits.vertical_speed_mps, std::abs(before.z()));
  velocity.z() = std::clamp(velocity.z(), -vertical_mps, vertical_mps);
  return velocity / std::max(1.0, velocity.norm() / std::max(limits.speed_mps, before.norm()));
}

struct GuideMove {
  Vec3 velocity;
  double progress_m = 0;
  /// On the line, and no faster than the profile.
  bool settled = false;
};

GuideMove next_move(const GuidePoint& guide, double progress_m, const FlightLine& line, const SpeedProfile& profile,
                    const MotionLimits& limits, double hard_mps2) {
  const double normal_mps = limits.acceleration_mps2 * kKnotStepS;
  Course course = course_along(line, progress_m, guide, guide.velocity.norm(), limits);
  if (course.behind_m < -kArrivedM) {
    progress_m = std::min(progress_m - course.behind_m, line.length_m());
    course = course_along(line, progress_m, guide, guide.velocity.norm(), limits);
  }
  const double wanted_mps = std::min(profile.step_speed_mps(progress_m, course.behind_m), limits.speed_mps);

  // The course depends on the step's length, which depends on the speed that the course leaves room for.
  double speed_mps = std::min(wanted_mps, guide.velocity.norm() + normal_mps);
  Vec3 velocity;
  Vec3 missing;
  for (int round = 0; round < 2; ++round) {
    course = course_along(line, progress_m, guide, speed_mps, limits);
    velocity = guide.velocity + allowed_change(course, guide.velocity, hard_mps2 * kKnotStepS, normal_mps);
    missing = course.velocity - velocity;
    speed_mps = std::max(0.0, speed_mps - missing.dot(course.direction));
  }
  const bool settled = missing.norm() < 0.1 * normal_mps && speed_mps < wanted_mps + 0.1 * normal_mps &&
                       course.aside_m < kOnLineM && course.behind_m < kOnLineM;
  progress_m += std::max(0.0, speed_mps * kKnotStepS - course.behind_m);
  return {within_speed_limits(velocity, guide.velocity, limits), std::min(progress_m, line.length_m()), settled};
}

}  // namespace

GuideFlight fly_guide(MotionSmoother smoother, const FlightLine& line, const SpeedProfile& profile,
                      const MotionLimits& limits, double recovery_mps2) {
  const GuidePoint& guide = smoother.guide();
  const double normal_mps = limits.acceleration_mps2 * kKnotStepS;
  GuideFlight flight{.progress_m = {0}, .speeds_mps = {guide.velocity.norm()}};
  bool recovering = true;
  for (int step = 0; step < kMaxGuideSteps; ++step) {
    // The last move goes straight to the end, from where the guide can stop in one more.
    const Vec3 to_end = (line.nodes().back().position - guide.position) / kKnotStepS;
    const bool near_end = line.length_m() - flight.progress_m.back() <= normal_mps * kKnotStepS;
    if (near_end && to_end.norm() <= normal_mps && (to_end - guide.velocity).norm() <= normal_mps) {
      smoother.move_guide(to_end);
      break;
    }
    const GuideMove move = next_move(guide, flight.progress_m.back(), line, profile, limits,
                                     recovering ? recovery_mps2 : limits.acceleration_mps2);
    smoother.move_guide(move.velocity);
    flight.progress_m.push_back(move.progress_m);
    flight.speeds_mps.push_back(move.velocity.norm());
    recovering = recovering && !move.settled;
    if (recovering) ++flight.recovery_steps;
  }
  flight.samples = smoother.finish(limits);
  flight.progress_m.resize(flight.samples.size(), line.length_m());
  flight.speeds_mps.resize(flight.samples.size(), 0);
  return flight;
}

}  // namespace myotis
