#include "myotis/briefing/briefing_folder.h"

#include <fmt/format.h>

#include "myotis/briefing/exports.h"
#include "myotis/briefing/older_run.h"
#include "myotis/core/errors.h"
#include "myotis/io/briefing_files.h"
#include "myotis/io/output_file.h"
#include "myotis/store/base_store.h"
#include "myotis/survey/photo.h"

namespace myotis {
namespace {

Knowledge knowledge_in_database(const std::filesystem::path& file) {
  BaseStore store(file, BaseFile::Copy{});
  const StationConfig config = store.saved_config();
  const Time now = store.last_saved();
  BaseStation base(config.base);
  store.restore(now, base);
  return knowledge_of(base, config, now);
}

}  // namespace

Knowledge read_knowledge(const std::filesystem::path& folder) {
  std::error_code unreadable;
  for (const char* name : {"base.sqlite", "processes/base/base.sqlite"}) {
    if (exists(folder / name, unreadable)) return knowledge_in_database(folder / name);
  }
  if (exists(folder / "summary.json", unreadable)) return knowledge_of_older_run(folder);
  throw InputError(folder.string() +
                   ": has no base.sqlite; give the --out of `myotis simulate`, or the `folder` of `myotis base`");
}

void write_briefing_folder(const Briefing& briefing, const std::filesystem::path& folder) {
  // The page vouches for the files beside it: an earlier one goes first, and this one comes last.
  for (const std::filesystem::path& file : files_of_briefing(folder)) remove(file);
  create_directories(folder / "pictures");
  for (const Find& find : briefing.known.finds) {
    if (!find.picture) continue;
    const std::string name = fmt::format("{}-{}.{}", tag_of(find), name_of(find.kind), image_format_of(*find.picture));
    write_whole_file(folder / "pictures" / name, std::string(find.picture->begin(), find.picture->end()));
  }
  write_whole_file(folder / "routes.geojson", routes_geojson(briefing));
  write_whole_file(folder / "map.las", map_las(briefing));
  write_whole_file(folder / "map.glb", map_glb(briefing));
  write_whole_file(folder / "plan.dxf", plan_dxf(briefing));
  write_whole_file(folder / "briefing.html", briefing_html(briefing));
}

}  // namespace myotis
