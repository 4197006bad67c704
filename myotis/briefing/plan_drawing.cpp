#include "myotis/briefing/plan_drawing.h"

#include <fmt/format.h>

#include <utility>

#include "myotis/report/markup.h"

namespace myotis {
namespace {

constexpr double kMillimetresPerM = 1000;
constexpr double kSheetWidthMm = 186;
constexpr double kMostSheetHeightMm = 215;
/// For the grid's figures, the scale bar and labels.
constexpr double kSheetMarginMm = 12;
constexpr double kLeastGridMm = 15;
constexpr double kLetterMm = 1.7;
constexpr double kLabelHeightMm = 3.2;
constexpr double kLabelGapMm = 2.4;

// Signs, about their middle. They differ in shape as well as colour, for a printer that has only black.
constexpr std::string_view kEntranceSign = "<path class='entrance' d='M0-2.2 2.2 0 0 2.2-2.2 0z'/>";
constexpr std::string_view kSurvivorSign =
    "<circle class='survivor' r='2.1'/><path class='cross' d='M-1.3 0h2.6M0-1.3v2.6'/>";
constexpr std::string_view kFindSign = "<rect class='find' x='-1' y='-1' width='2' height='2'/>";
constexpr std::string_view kDangerSign =
    "<path class='danger' d='M0-2.2 2.2 1.6h-4.4z'/><path class='mark' d='M0-.9v1.1m0 .4v.5'/>";
constexpr std::string_view kOpenEndSign = "<circle class='open' r='1.5'/><text class='tiny' y='.8'>?</text>";

/// The least of the usual scales that is at least `needed`.
int usual_scale(double needed) {
  for (int power = 1;; power *= 10) {
    for (const int scale : {100, 150, 200, 250, 300, 400, 500, 750}) {
      if (scale * power >= needed) return scale * power;
    }
  }
}

class Sheet {
 public:
  explicit Sheet(const Box& extent) {
    const Vec2 size_mm = kMillimetresPerM * extent.sizes().head<2>();
    scale_ = usual_scale(std::max(size_mm.x() / (kSheetWidthMm - 2 * kSheetMarginMm),
                                  size_mm.y() / (kMostSheetHeightMm - 2 * kSheetMarginMm)));
    size_mm_ = {kSheetWidthMm, size_mm.y() / scale_ + 2 * kSheetMarginMm};
    middle_ = extent.center().head<2>();
  }

  void add_lines(std::string_view look, const std::vector<Level::Line>& lines) {
    svg_ += fmt::format("<path class='{}' d='", look);
    for (const Level::Line& line : lines) {
      for (char verb = 'M'; const Vec3& point : line) {
        svg_ += fmt::format("{}{:.2f} {:.2f}", std::exchange(verb, 'L'), place(point).x(), place(point).y());
      }
    }
    svg_ += "'/>\n";
  }

  void add_sign(const Vec3& position, std::string_view sign, const std::string& label) {
    const Vec2 at = place(position);
    svg_ += fmt::format("<g transform='translate({:.2f} {:.2f})'>{}</g>\n", at.x(), at.y(), sign);
    if (!sign.empty()) taken_.emplace_back(at - Vec2::Constant(kLabelGapMm / 2), at + Vec2::Constant(kLabelGapMm / 2));
    if (!label.empty()) labels_.emplace_back(at, label);
  }

  void add_grid(const SiteGrid& site) {
    const double step_m = html::round_step(kLeastGridMm / mm_per_m());
    const Vec2 reach_m = size_mm_ / 2 / mm_per_m();
    for (const int axis : {0, 1}) {
      const double middle_m = middle_[axis] + site.origin[axis];
      for (double line = std::ceil((middle_m - reach_m[axis]) / step_m); line * step_m < middle_m + reach_m[axis];) {
        const double figure_m = step_m * line++ + 0.0;
        const double at = place(Vec3::Constant(figure_m - site.origin[axis]))[axis];
        svg_ += axis == 0 ? fmt::format(
                                "<path class='grid' d='M{0:.2f} 0V{1:.1f}'/><text class='axis' x='{0:.2f}' "
                                "dx='.5' y='2.6'>{2:.0f}</text>",
                                at, size_mm_.y(), figure_m)
                          : fmt::format(
                                "<path class='grid' d='M0 {0:.2f}H{1}'/><text class='axis' x='.6' y='{0:.2f}' "
                                "dy='-.5'>{2:.0f}</text>",
                                at, size_mm_.x(), figure_m);
      }
    }
    svg_ += fmt::format(
        "<g transform='translate({:.1f} {:.1f})'><path class='bar' d='M0-1.2V0h{:.2f}v-1.2'/>"
        "<text class='label' x='1' y='-1'>{:g} m</text></g>\n",
        size_mm_.x() - kSheetMarginMm / 4 - step_m * mm_per_m(), size_mm_.y() - kSheetMarginMm / 4, step_m * mm_per_m(),
        step_m);
  }

  PlanDrawing finish() {
    for (const auto& [at, text] : labels_) {
      const Vec2 middle = room_for(at, {kLetterMm * static_cast<double>(text.size()), kLabelHeightMm});
      svg_ += fmt::format("<text class='label middle' x='{:.2f}' y='{:.2f}' dy='1'>{}</text>\n", middle.x(), middle.y(),
                          html::escaped(text));
    }
    return {fmt::format("<svg class='plan' width='{0}mm' height='{1:.1f}mm' viewBox='0 0 {0} {1:.1f}'>\n{2}</svg>\n",
                        size_mm_.x(), size_mm_.y(), svg_),
            scale_};
  }

 private:
  double mm_per_m() const { return kMillimetresPerM / scale_; }

  Vec2 place(const Vec3& point) const {
    return size_mm_ / 2 + mm_per_m() * Vec2(point.x() - middle_.x(), middle_.y() - point.y());
  }

  /// The middle of a label beside `at`, on a side where it covers nothing if there is one.
  Vec2 room_for(const Vec2& at, const Vec2& size) {
    const Vec2 away = size / 2 + Vec2::Constant(kLabelGapMm);
    const auto box_towards = [&](const Vec2& side) {
      const Vec2 middle = at + side.cwiseProduct(away);
      return Eigen::AlignedBox2d(middle - size / 2, middle + size / 2);
    };
    const auto is_free = [&](const Vec2& side) {
      const Eigen::AlignedBox2d box = box_towards(side);
      return Eigen::AlignedBox2d(Vec2::Zero(), size_mm_).contains(box) &&
             std::ranges::none_of(taken_, [&](const auto& other) { return other.intersects(box); });
    };
    const std::array sides{Vec2(0, -1), Vec2(1, 0), Vec2(0, 1), Vec2(-1, 0), Vec2(1, -1), Vec2(-1, 1)};
    const auto* side = std::ranges::find_if(sides, is_free);
    return taken_.emplace_back(box_towards(side == sides.end() ? sides.front() : *side)).center();
  }

  int scale_ = 1;
  Vec2 size_mm_;
  Vec2 middle_;
  std::string svg_;
  std::vector<std::pair<Vec2, std::string>> labels_;
  std::vector<Eigen::AlignedBox2d> taken_;
};

struct Sign {
  Vec3 position;
  std::string_view shape;
  std::string label;
};

/// Those whose labels matter most come first.
std::vector<Sign> signs_of(const Briefing& briefing) {
  const Knowledge& known = briefing.known;
  std::vector<Sign> signs{{known.entrance, kEntranceSign, "Entrance"}};
  for (const Find& find : known.finds) {
    signs.push_back({find.position, find.kind == ArtifactClass::kSurvivor ? kSurvivorSign : kFindSign,
                     fmt::format("{} {}", tag_of(find), name_of(find.kind))});
  }
  for (std::size_t i = 0; i < known.dangers.size(); ++i) {
    signs.push_back({known.dangers[i].position, kDangerSign, tag_of_danger(i)});
  }
  for (std::size_t i = 0; i < briefing.unsearched.size(); ++i) {
    signs.push_back({briefing.unsearched[i].position, "", tag_of_patch(i)});
  }
  for (const Vec3& end : known.open_ends) signs.push_back({end, kOpenEndSign, ""});
  return signs;
}

void add_routes(const Briefing& briefing, std::size_t level, Sheet& sheet) {
  const auto is_here = [&](const Vec3& point) { return level_at(briefing.levels, point.z()) == level; };
  std::vector<Level::Line> here;
  std::vector<Level::Line> elsewhere;
  std::vector<Level::Line> not_on_foot;
  for (const FootRoute& route : briefing.routes) {
    for (std::size_t i = 1; i < route.line.size(); ++i) {
      const bool shown = is_here(route.line[i - 1]) || is_here(route.line[i]);
      (shown ? here : elsewhere).push_back({route.line[i - 1], route.line[i]});
    }
    for (const FootRoute::Stretch& stretch : route.stretches) {
      if (!stretch.can_be_walked() && std::ranges::any_of(stretch.line, is_here)) not_on_foot.push_back(stretch.line);
    }
  }
  sheet.add_lines("elsewhere", elsewhere);
  sheet.add_lines("route", here);
  sheet.add_lines("barred", not_on_foot);
}

}  // namespace

PlanDrawing draw_plan(const Briefing& briefing, std::size_t level) {
  const Level& drawn = briefing.levels[level];
  std::vector<Sign> signs = signs_of(briefing);
  std::erase_if(signs, [&](const Sign& sign) { return level_at(briefing.levels, sign.position.z()) != level; });
  Box extent = drawn.extent;
  for (const Sign& sign : signs) extent.extend(sign.position);

  Sheet sheet(extent);
  sheet.add_grid(briefing.known.site);
  sheet.add_lines("floor", drawn.floor);
  sheet.add_lines("unsearched", drawn.unsearched);
  sheet.add_lines("wall", drawn.walls);
  add_routes(briefing, level, sheet);
  for (const Sign& sign : signs) sheet.add_sign(sign.position, sign.shape, sign.label);
  return sheet.finish();
}

std::string plan_legend() {
  const auto stroke = [](std::string_view look) { return fmt::format("<path class='{}' d='M-3.5 0h7'/>", look); };
  const std::array<std::pair<std::string, std::string_view>, 11> keys{
      {{std::string(kEntranceSign), "Entrance"},
       {std::string(kSurvivorSign), "Survivor"},
       {std::string(kFindSign), "Other find"},
       {std::string(kDangerSign), "Hazard"},
       {std::string(kOpenEndSign), "Leads on, unexplored"},
       {stroke("route"), "Route"},
       {stroke("barred"), "Cannot be walked"},
       {stroke("elsewhere"), "Route on another level"},
       {stroke("wall"), "Wall"},
       {"<path class='floor' d='M-3.5-2h7v4h-7z'/>", "Floor; dotted where it has no wall"},
       {"<path class='unsearched' d='M-3.5-2h7v4h-7z'/>", "Not searched"}}};
  std::string text = "<p class='legend'>";
  for (const auto& [shape, meaning] : keys) {
    text += fmt::format("<span><svg width='8mm' height='5mm' viewBox='-4 -2.5 8 5'>{}</svg>{}</span> ", shape, meaning);
  }
  return text + "</p>\n";
}

}  // namespace myotis
