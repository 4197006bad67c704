#include "myotis/briefing/older_run.h"

#include <nlohmann/json.hpp>

#include "myotis/core/errors.h"
#include "myotis/io/csv_file.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/text_file.h"

namespace myotis {
namespace {

Find find_in(const CsvRow& row) {
  const std::optional<ArtifactClass> kind = artifact_class_named(row.text("class"));
  if (!kind) throw InputError(row.where + ": names no class of artifact; copy the run's folder again");
  const auto number = [&](const char* column) { return row.number(column, kMaxCoordinateM); };
  return {.id = static_cast<std::size_t>(std::abs(number("id"))),
          .kind = *kind,
          .position = {number("x"), number("y"), number("z")},
          .uncertainty_m = 2 * number("sigma_m"),
          .confidence = number("confidence"),
          .seen_by = row.text("seen_by"),
          .last_seen = time_at(number("last_seen_s"))};
}

}  // namespace

Knowledge knowledge_of_older_run(const std::filesystem::path& folder) {
  Knowledge known;
  const std::filesystem::path summary_file = folder / "summary.json";
  try {
    const nlohmann::json summary = nlohmann::json::parse(read_text_file(summary_file));
    known.title = summary.at("scenario").get<std::string>();
    known.time = time_at(std::clamp(summary.at("simulated_s").get<double>(), 0.0, kMaxScenarioTimeS));
  } catch (const nlohmann::json::exception&) {
    throw InputError(summary_file.string() + ": is not a simulated mission's; give the --out of `myotis simulate`");
  }
  const std::vector<std::string> columns{"id",      "class",      "x",       "y",          "z",
                                         "sigma_m", "confidence", "seen_by", "last_seen_s"};
  for (const CsvRow& row : read_csv_file(folder / "artifacts.csv", columns)) known.finds.push_back(find_in(row));
  put_survivors_first(known.finds);
  return known;
}

}  // namespace myotis
