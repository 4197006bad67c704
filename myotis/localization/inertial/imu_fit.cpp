#include "myotis/localization/inertial/imu_fit.h"

#include <cmath>
#include <functional>

#include "myotis/registration/principal_axes.h"
#include "myotis/registration/rotations.h"

namespace myotis {
namespace {

using namespace std::chrono_literals;
using Pair = ImuComparison::Pair;

constexpr std::size_t kLeastPairs = 2;
// Disagreements of these sizes come from noise.
constexpr double kGyroNoiseRadps = 0.015;
constexpr double kAccelerometerNoiseMps2 = 0.2;
/// A pair agrees within three times the noise, plus this share of its rate: what a mount some 8° off leaves.
constexpr double kMostGyroMisfitShare = 0.14;
constexpr double kLeastAgreeingShare = 0.45;
constexpr double kMostGyroBiasRadps = 0.35;
constexpr double kMostGainError = 0.25;
/// Of the guess's misfit.
constexpr double kClearlyLessMisfit = 0.65;
/// The guessed mount and gain count for as much as turning at this rate about each axis.
constexpr double kGuessRateRadps = 0.02;
/// While clock offsets are searched, and for the answer.
constexpr int kQuickReweightings = 3;
constexpr int kReweightings = 12;

Vec3 gyro_error(const Pair& pair, const GyroFit& fit) {
  return fit.gain * (pair.gyro - fit.bias) - fit.R_body_lidar * pair.lidar_rates;
}

/// Any calibration fits a body at rest, so pairs count by how fast they turn.
double worth_of(const Pair& pair) { return pair.lidar_rates.norm() + kGyroNoiseRadps; }

/// A geometric mean, which a few gross errors hardly move.
double gyro_misfit(const ImuPairs& pairs, const GyroFit& fit) {
  if (pairs.size() < kLeastPairs) return INFINITY;
  double sum = 0;
  double worth = 0;
  for (const Pair& pair : pairs) {
    sum += worth_of(pair) * std::log(gyro_error(pair, fit).squaredNorm() + square(kGyroNoiseRadps));
    worth += worth_of(pair);
  }
  return std::exp(sum / worth / 2);
}

enum class Mount { kHeld, kFree };

/// The bias, the gain and maybe the mount at one clock offset, by reweighted least squares.
GyroFit fit_at_offset(const ImuPairs& pairs, const GyroFit& guess, Mount mount, int rounds) {
  GyroFit fit = guess;
  for (int round = 0; round < rounds && pairs.size() >= kLeastPairs; ++round) {
    const double tolerance = gyro_misfit(pairs, fit);
    double total = 0;
    Vec3 gyro = Vec3::Zero();
    Vec3 rates = Vec3::Zero();
    Mat3 products = Mat3::Zero();
    double rate_squares = 0;
    for (const Pair& pair : pairs) {
      const double weight = 1 / (1 + gyro_error(pair, fit).squaredNorm() / square(2 * tolerance));
      total += weight;
      gyro += weight * pair.gyro;
      rates += weight * pair.lidar_rates;
      products += weight * pair.gyro * pair.lidar_rates.transpose();
      rate_squares += weight * pair.lidar_rates.squaredNorm();
    }
    gyro /= total;
    rates /= total;
    products = products / total - gyro * rates.transpose();
    if (mount == Mount::kFree) {
      fit.R_body_lidar = nearest_rotation(products + square(kGuessRateRadps) * guess.R_body_lidar.toRotationMatrix());
    }
    const double guess_weight = square(10 * kGuessRateRadps);
    const double response = (fit.R_body_lidar.conjugate() * products).trace() + guess_weight / guess.gain;
    const double spread = rate_squares / total - rates.squaredNorm() + guess_weight;
    fit.gain = 1 / std::clamp(response / spread, 1 - kMostGainError, 1 + kMostGainError);
    fit.bias = gyro - fit.R_body_lidar * rates / fit.gain;
  }
  return fit;
}

struct JudgedFit {
  GyroFit fit;
  double misfit = INFINITY;
};

/// Among hundreds of trials on a body that hardly turns, some would fit the LiDAR's noise.
bool is_clearly_better(const JudgedFit& found, const JudgedFit& other, const ImuComparison& comparison) {
  constexpr double kMostOfTurningLeft = 0.4;
  const ImuPairs pairs = comparison.pairs(found.fit.clock_offset);
  const double turning = gyro_misfit(pairs, {.gain = 0});
  return found.misfit < std::min(kClearlyLessMisfit * other.misfit, kMostOfTurningLeft * turning);
}

JudgedFit best_over_offsets(const ImuComparison& comparison, const GyroFit& guess, Mount mount) {
  constexpr Duration kCoarseStep = 40ms;
  constexpr Duration kFineStep = 2ms;
  // A few pairs that happen to overlap would fit anything.
  std::size_t most_pairs = 0;
  for (const Duration shift : {-ImuComparison::kReach, Duration(), ImuComparison::kReach}) {
    most_pairs = std::max(most_pairs, comparison.pairs(guess.clock_offset + shift).size());
  }
  const auto judged = [&](Duration offset, int rounds) {
    const ImuPairs pairs = comparison.pairs(offset);
    JudgedFit found{fit_at_offset(pairs, guess, mount, rounds)};
    found.fit.clock_offset = offset;
    if (2 * pairs.size() > most_pairs) found.misfit = gyro_misfit(pairs, found.fit);
    return found;
  };
  const JudgedFit as_guessed = judged(guess.clock_offset, kReweightings);
  JudgedFit best{guess};
  for (const auto& [reach, step] : {std::pair(ImuComparison::kReach, kCoarseStep), std::pair(kCoarseStep, kFineStep)}) {
    const Duration centre = best.fit.clock_offset;
    for (Duration offset = centre - reach; offset <= centre + reach; offset += step) {
      if (const JudgedFit found = judged(offset, kQuickReweightings); found.misfit < best.misfit) best = found;
    }
  }
  best = judged(best.fit.clock_offset, kReweightings);
  return is_clearly_better(best, as_guessed, comparison) ? best : as_guessed;
}

Vec3 busiest_axis(const ImuPairs& pairs) {
  Mat3 products = Mat3::Zero();
  for (const Pair& pair : pairs) products += pair.lidar_rates * pair.lidar_rates.transpose();
  return principal_axes(products).axes.col(2);
}

/// Fills in the felt gravity, and gives the typical rest.
double accelerometer_misfit(const ImuPairs& pairs, AccelerometerFit& fit) {
  // The LiDAR's acceleration is a second difference, whose noise mostly cancels between neighbours.
  constexpr std::size_t kSmoothing = 3;
  const std::size_t window = std::min(kSmoothing, pairs.size());
  std::vector<Vec3> felt(pairs.size() + 1 - window, Vec3::Zero());
  for (std::size_t i = 0; i < felt.size(); ++i) {
    for (const Pair& pair : std::span(pairs).subspan(i, window)) {
      const Vec3 force = pair.R_map_lidar * (fit.R_body_lidar.conjugate() * (fit.sign * pair.accelerometer));
      felt[i] += (force - pair.acceleration) / static_cast<double>(window);
    }
  }
  const auto spread = [&](const Vec3& one) {
    return (one - fit.felt_gravity).squaredNorm() + square(kAccelerometerNoiseMps2);
  };
  for (int round = 0; round <= kReweightings; ++round) {
    Eigen::Vector4d sums = Eigen::Vector4d::Zero();
    for (const Vec3& one : felt) sums += one.homogeneous() / (round == 0 ? 1 : spread(one));
    fit.felt_gravity = sums.hnormalized();
  }
  double sum = 0;
  for (const Vec3& one : felt) sum += std::log(spread(one));
  return std::exp(sum / static_cast<double>(felt.size()) / 2);
}

}  // namespace

bool gyro_agrees(const ImuComparison& comparison, const GyroFit& fit) {
  const ImuPairs pairs = comparison.pairs(fit.clock_offset);
  double agreeing = 0;
  double worth = 0;
  for (const Pair& pair : pairs) {
    const double allowed = 3 * kGyroNoiseRadps + kMostGyroMisfitShare * pair.lidar_rates.norm();
    agreeing += gyro_error(pair, fit).norm() < allowed ? worth_of(pair) : 0;
    worth += worth_of(pair);
  }
  return pairs.size() >= kLeastPairs && agreeing > kLeastAgreeingShare * worth;
}

std::optional<GyroFit> fit_gyro(const ImuComparison& comparison, const GyroFit& guess) {
  const JudgedFit held = best_over_offsets(comparison, guess, Mount::kHeld);
  const JudgedFit turned = best_over_offsets(comparison, guess, Mount::kFree);
  const GyroFit& fit = is_clearly_better(turned, held, comparison) ? turned.fit : held.fit;
  if (fit.bias.norm() > kMostGyroBiasRadps || !gyro_agrees(comparison, fit)) return std::nullopt;
  return fit;
}

AccelerometerFit fit_accelerometer(const ImuComparison& comparison, const GyroFit& gyro) {
  constexpr int kSpinStepDeg = 3;
  const ImuPairs pairs = comparison.pairs(gyro.clock_offset);
  const Vec3 axis = busiest_axis(pairs);
  const auto misfit_of = [&](AccelerometerFit& fit) {
    GyroFit spun = gyro;
    spun.R_body_lidar = fit.R_body_lidar;
    return gyro_misfit(pairs, spun) * accelerometer_misfit(pairs, fit);
  };
  AccelerometerFit best{gyro.R_body_lidar};
  double least = misfit_of(best);
  // The sign alone is the simpler cause, so it is tried first, and a turn must then be clearly better than that.
  for (const int most_spin_deg : {0, 360 - kSpinStepDeg}) {
    double to_beat = kClearlyLessMisfit * least;
    for (const double sign : {best.sign, -best.sign}) {
      for (int spin_deg = 0; spin_deg <= most_spin_deg; spin_deg += kSpinStepDeg) {
        AccelerometerFit fit{gyro.R_body_lidar * exp_rotation(radians(spin_deg) * axis), sign};
        if (const double misfit = misfit_of(fit); misfit < to_beat) {
          least = to_beat = misfit;
          best = fit;
        }
      }
    }
  }
  return best;
}

}  // namespace myotis
