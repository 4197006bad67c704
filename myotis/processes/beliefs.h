#pragma once

#include "myotis/onboard/hand_back.h"
#include "myotis/report/run_record.h"

namespace myotis {

/// Completes a flight that has only the truth with what its computer believed, in each of its lives. Where it said
/// nothing, its last estimate stands. `cell_m` is for the empty map of one that was killed.
void add_beliefs(std::vector<HandBack> lives, double cell_m, RunRecord::Flight& flight);

}  // namespace myotis
