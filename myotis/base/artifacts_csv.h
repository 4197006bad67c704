#pragma once

#include <functional>
#include <span>
#include <string>

#include "myotis/base/artifact_queue.h"
#include "myotis/core/site_grid.h"

namespace myotis {

using NameOfUav = std::function<std::string(NodeId)>;

/// For a rescue team: the hypotheses that the operator has not rejected. A spreadsheet takes no name for a formula.
std::string artifacts_csv(std::span<const QueuedArtifact> queue, const NameOfUav& name_of_uav,
                          const SiteGrid& site = {});

}  // namespace myotis
