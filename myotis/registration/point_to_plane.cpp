#include "myotis/registration/point_to_plane.h"

namespace myotis {

void NormalEquations::add_prior(const PoseMatrix& information, const PoseCorrection& offset) {
  lower_ += information;
  slope_ += information.lazyProduct(offset);
}

PoseStep NormalEquations::solve() const {
  const PoseMatrix covariance = inverse_of(information());
  return {-covariance.lazyProduct(slope_), covariance};
}

}  // namespace myotis
