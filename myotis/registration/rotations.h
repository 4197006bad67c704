#pragma once

#include "myotis/core/geometry.h"

namespace myotis {

/// Given the sum of the products a b' of pairs of vectors, this is the R_a_b that fits them best (Wahba's problem).
Quat nearest_rotation(const Mat3& matrix);

/// The least turn that makes `up` point along z.
Quat levelling(const Vec3& up);

/// In degrees, as vehicle files give a mount: the rotation is Rz(yaw) Ry(pitch) Rx(roll).
Vec3 roll_pitch_yaw_deg(const Mat3& rotation);

}  // namespace myotis
