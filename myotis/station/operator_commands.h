#pragma once

#include "myotis/station/http_listener.h"
#include "myotis/station/simulation_control.h"
#include "myotis/station/station.h"

namespace myotis {

/// Carries out the body of a POST /api/command, or says why not. `simulation` is null on a real base.
HttpResponse obey_operator(const std::string& body, SharedStation& station, SimulationControl* simulation);

}  // namespace myotis
