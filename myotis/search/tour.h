#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

namespace myotis {

/// The order in which to visit some stops, on the way from a start to an end.
class Tour {
 public:
  /// All legs cost nothing until they are set. Each leg counts `discount` times as much as the one before: a stop may
  /// lead on to more, so the later a leg, the less sure it is to be flown as planned.
  explicit Tour(int stops, double discount = 1)
      : discount_(discount), costs_(Eigen::MatrixXd::Zero(stops + 2, stops + 2)) {}

  int stops() const { return static_cast<int>(costs_.rows()) - 2; }
  int start() const { return stops(); }
  int end() const { return stops() + 1; }
  void set_cost(int a, int b, double cost) { costs_(a, b) = costs_(b, a) = cost; }

  double cost_of(std::span<const int> order) const;
  /// Adds the stops that `order` lacks, each where it costs least, and changes it for as long as that pays. Another
  /// stop comes first only if that saves `commitment`.
  std::vector<int> mended(std::vector<int> order, double commitment = 0) const;
  /// Leaves out every run of stops that together are worth less than the detour to them.
  std::vector<int> pruned(std::vector<int> order, std::span<const double> worth) const;

 private:
  double discount_;
  Eigen::MatrixXd costs_;
};

}  // namespace myotis
