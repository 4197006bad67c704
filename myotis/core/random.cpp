#include "myotis/core/random.h"

#include <cmath>

namespace myotis {

double Random::normal(double sigma) {
  while (true) {  // Marsaglia's polar method
    const double u = uniform(-1, 1);
    const double v = uniform(-1, 1);
    const double s = u * u + v * v;
    if (s > 0 && s < 1) return sigma * u * std::sqrt(-2 * std::log(s) / s);
  }
}

Vec3 Random::normal3(double sigma) { return {normal(sigma), normal(sigma), normal(sigma)}; }

Vec3 Random::direction() {
  const double z = uniform(-1, 1);
  const double turn = uniform(0, 2 * kPi);
  const double across = std::sqrt(1 - z * z);
  return {across * std::cos(turn), across * std::sin(turn), z};
}

}  // namespace myotis
