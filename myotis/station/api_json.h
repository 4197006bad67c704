#pragma once

#include <optional>
#include <string>

#include "myotis/station/simulation_control.h"
#include "myotis/station/station.h"

// The JSON texts that docs/base.md describes.
namespace myotis {

/// `simulation` is null on a real base.
std::string state_json(const StationState& state, const SimulationControl* simulation);
std::string events_json(const OperatorLog& log);
std::string truth_json(const GroundTruth& truth);
std::string world_json(const WorldSketch& world);
std::string error_json(std::string_view message);

/// What is posted to the scoring endpoint, and what it answers.
std::string scoring_request_json(std::size_t id, const PastReport& report);
ReportResult result_in_scoring_answer(const std::string& text);

/// The string under the key "text", letter for letter. `object` is one that compact_json_object() accepts.
std::optional<std::string> text_in_json_object(const std::string& object);

/// The same object on one line, with a mere stand-in for any string under "text", which YAML might read otherwise.
/// Nothing unless `text` is a JSON object with little nesting.
std::optional<std::string> compact_json_object(const std::string& text);

}  // namespace myotis
