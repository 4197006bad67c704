#include "myotis/report/closure_marks.h"

#include <fmt/format.h>

#include "myotis/report/markup.h"

namespace myotis::html {
namespace {

constexpr std::string_view kOwnClosureColour = "#f5f7fa";
constexpr std::string_view kTeamClosureColour = "#fff04d";
constexpr std::string_view kTakenBackColour = "#ff3d7f";

}  // namespace

std::string closure_marks(const SlamRecord& slam, NodeId own, std::string_view name, const MapView& view) {
  std::string shapes;
  for (const SlamRecord::Closure& closure : slam.closures) {
    const Vec2 here = view.place(closure.here);
    const Vec2 there = view.place(closure.there);
    const std::string_view colour = !closure.kept          ? kTakenBackColour
                                    : closure.other == own ? kOwnClosureColour
                                                           : kTeamClosureColour;
    shapes += with_tooltip(
        fmt::format("<path stroke='{}' stroke-width='1.6' stroke-linecap='round' d='M{:.1f} {:.1f}L{:.1f} {:.1f}'/>",
                    colour, here.x(), here.y(), there.x(), there.y()),
        fmt::format("{} closed a loop at {:.0f} s{}", name, seconds(closure.time - slam.corrected.front().time),
                    closure.kept ? "" : ", and took it back"));
  }
  return shapes;
}

std::string closure_legend() {
  return swatch(kOwnClosureColour, "closure with its own way") + swatch(kTeamClosureColour, "closure with another's") +
         swatch(kTakenBackColour, "closure taken back");
}

}  // namespace myotis::html
