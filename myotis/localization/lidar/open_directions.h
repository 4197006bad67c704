#pragma once

#include "myotis/localization/degeneracy.h"

namespace myotis {

/// Along a direction of travel that few planes face, the errors of all other normals would pass for knowledge, so it is
/// taken out of their gradients. Gives the directions that too few face at all. Unlike remove_false_constraints(), it
/// goes by counts and not by weights, as a thinly sampled wall is rough but real.
///
/// Constraints without a `patch` never count as facing: far down a corridor, a column of rays looks like an edge.
std::vector<Vec3> free_open_directions(std::vector<PatchConstraint>& constraints);

}  // namespace myotis
