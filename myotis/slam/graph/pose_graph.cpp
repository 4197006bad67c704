#include "myotis/slam/graph/pose_graph.h"

namespace myotis {

PoseCorrection error_of(const PoseEdge& edge, const std::vector<Pose>& nodes) {
  return correction_between(edge.T_from_to, nodes[edge.from].inverse() * nodes[edge.to]);
}

double misfit_of(const PoseEdge& edge, const std::vector<Pose>& nodes) {
  const PoseCorrection error = error_of(edge, nodes);
  return error.dot(edge.information.lazyProduct(error));
}

PoseMatrix correction_transport(const Mat3& R_new_old, const Vec3& origin, const Vec3& new_origin) {
  PoseMatrix transport;
  transport << R_new_old, Mat3::Zero(), skew(origin - new_origin) * R_new_old, R_new_old;
  return transport;
}

}  // namespace myotis
