#pragma once

#include <algorithm>

namespace myotis {

/// What the LiDAR adds to every range. It moves a surface that is seen squarely, and hardly one that is seen at a
/// slant. So the floor ahead would seem to lie at another height than the floor below, and the map would bend.
class RangeBias {
 public:
  /// A least-squares problem in the error of value_m(), from one scan.
  struct Evidence {
    double information = 0;
    double pull = 0;

    /// A point lies `distance_m` off its plane, and would move by `effect` times the error.
    void add(double distance_m, double effect, double weight) {
      information += weight * effect * effect;
      pull += weight * effect * distance_m;
    }
  };

  double value_m() const { return value_m_; }

  /// The pose has been fitted first, and hides some of the error. What is left draws the value in over many scans.
  void learn(const Evidence& evidence) {
    constexpr double kMemory = 0.995;
    constexpr double kMostM = 0.1;
    information_ = std::max(kMemory * information_ + evidence.information, kLeastInformation);
    value_m_ = std::clamp(value_m_ + evidence.pull / information_, -kMostM, kMostM);
  }

 private:
  /// Of some five scans, in 1/m², so that the first few do not throw it about.
  static constexpr double kLeastInformation = 1e6;

  double value_m_ = 0;
  double information_ = 0;
};

}  // namespace myotis
