#include <fmt/format.h>

#include <bit>
#include <map>

#include "myotis/briefing/dangers.h"
#include "myotis/briefing/exports.h"

// AutoCAD R12, as text.
namespace myotis {
namespace {

// AutoCAD's colour numbers.
enum class Pen { kRed = 1, kYellow = 2, kGreen = 3, kBlue = 5, kInk = 7, kGrey = 8, kOrange = 30 };

constexpr double kDxfTextHeightM = 0.6;
constexpr double kDxfMarkRadiusM = 0.4;
/// R12's longest string, less room for one more escape.
constexpr std::size_t kMostDxfTextBytes = 240;

/// Takes the first letter off UTF-8 text. What is no letter, or lies beyond what DXF can name, gives '?'.
char32_t take_letter(std::string_view& text) {
  constexpr int kBitsPerTail = 6;
  constexpr int kLongestNamed = 3;
  const auto lead = static_cast<std::uint8_t>(text.front());
  text.remove_prefix(1);
  const int bytes = std::countl_one(lead);
  if (bytes == 0) return lead;
  char32_t letter = lead & (UINT8_MAX >> bytes);
  int taken = 1;
  for (; taken < bytes && !text.empty() && std::countl_one(static_cast<std::uint8_t>(text.front())) == 1; ++taken) {
    letter = letter << kBitsPerTail | (text.front() & ((1 << kBitsPerTail) - 1));
    text.remove_prefix(1);
  }
  return taken == bytes && bytes > 1 && bytes <= kLongestNamed ? letter : U'?';
}

/// As lines of a TEXT each, with nothing that ends a value or starts a control code.
std::vector<std::string> dxf_lines_of(std::string_view text) {
  std::vector<std::string> lines(1);
  while (!text.empty()) {
    const char32_t letter = take_letter(text);
    if (letter == '\n' || lines.back().size() >= kMostDxfTextBytes) lines.emplace_back();
    if (letter < ' ') continue;
    const bool is_plain = letter <= '~' && letter != '\\' && letter != '^' && letter != '%';
    lines.back() += is_plain ? std::string(1, static_cast<char>(letter))
                             : fmt::format("\\U+{:04X}", static_cast<std::uint32_t>(letter));
  }
  return lines;
}

class DxfDrawing {
 public:
  explicit DxfDrawing(const SiteGrid& site) : site_(site) {}

  void use_layer(const std::string& name, Pen pen) {
    layer_ = name;
    pens_[name] = pen;
  }

  void add_polyline(const std::vector<Vec3>& line, double lift_m = 0) {
    if (line.size() < 2) return;
    entities_ += fmt::format("0\nPOLYLINE\n8\n{}\n66\n1\n10\n0\n20\n0\n30\n0\n70\n8\n", layer_);
    for (const Vec3& point : line) add("VERTEX", point + lift_m * Vec3::UnitZ(), "70\n32\n");
    entities_ += fmt::format("0\nSEQEND\n8\n{}\n", layer_);
  }

  void add_mark(const Vec3& position, std::string_view text) {
    add("CIRCLE", position, fmt::format("40\n{}\n", kDxfMarkRadiusM));
    Vec3 start = position + Vec3(2 * kDxfMarkRadiusM, 0, 0);
    for (const std::string& line : dxf_lines_of(text)) {
      if (!line.empty()) add("TEXT", start, fmt::format("40\n{}\n1\n{}\n", kDxfTextHeightM, line));
      start.y() -= 2 * kDxfTextHeightM;
    }
  }

  std::string text() const {
    std::string layers;
    for (const auto& [name, pen] : pens_) {
      layers += fmt::format("0\nLAYER\n2\n{}\n70\n0\n62\n{}\n6\nCONTINUOUS\n", name, static_cast<int>(pen));
    }
    return fmt::format(
        "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n0\nENDSEC\n0\nSECTION\n2\nTABLES\n"
        "0\nTABLE\n2\nLTYPE\n70\n1\n0\nLTYPE\n2\nCONTINUOUS\n70\n0\n3\nSolid line\n72\n65\n73\n0\n40\n0\n0\nENDTAB\n"
        "0\nTABLE\n2\nLAYER\n70\n{}\n{}0\nENDTAB\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n{}0\nENDSEC\n0\nEOF\n",
        pens_.size(), layers, entities_);
  }

 private:
  void add(std::string_view kind, const Vec3& position, std::string_view rest) {
    const Vec3 at = site_.in_grid(position);
    entities_ +=
        fmt::format("0\n{}\n8\n{}\n10\n{:.2f}\n20\n{:.2f}\n30\n{:.2f}\n{}", kind, layer_, at.x(), at.y(), at.z(), rest);
  }

  SiteGrid site_;
  std::string layer_;
  std::map<std::string, Pen> pens_;
  std::string entities_;
};

void draw_levels(const std::vector<Level>& levels, DxfDrawing& drawing) {
  for (std::size_t i = 0; i < levels.size(); ++i) {
    const auto draw = [&](std::string_view name, Pen pen, const std::vector<Level::Line>& lines) {
      drawing.use_layer(fmt::format("LEVEL{}_{}", i + 1, name), pen);
      for (const Level::Line& line : lines) drawing.add_polyline(line, levels[i].extent.min().z());
    };
    draw("FLOOR", Pen::kGrey, levels[i].floor);
    draw("UNSEARCHED", Pen::kOrange, levels[i].unsearched);
    draw("WALLS", Pen::kInk, levels[i].walls);
  }
}

}  // namespace

std::string plan_dxf(const Briefing& briefing) {
  const Knowledge& known = briefing.known;
  DxfDrawing drawing(known.site);
  draw_levels(briefing.levels, drawing);
  drawing.use_layer("ENTRANCE", Pen::kGreen);
  drawing.add_mark(known.entrance, "Entrance");
  for (const FootRoute& route : briefing.routes) {
    drawing.use_layer("ROUTES", Pen::kBlue);
    drawing.add_polyline(route.line);
    drawing.use_layer("NOT_WALKABLE", Pen::kRed);
    for (const FootRoute::Stretch& stretch : route.stretches) {
      if (!stretch.can_be_walked()) drawing.add_polyline(stretch.line);
    }
  }
  for (const Find& find : known.finds) {
    const bool is_survivor = find.kind == ArtifactClass::kSurvivor;
    drawing.use_layer(is_survivor ? "SURVIVORS" : "FINDS", is_survivor ? Pen::kRed : Pen::kInk);
    drawing.add_mark(find.position, fmt::format("{} {}\n{}", tag_of(find), name_of(find.kind), find.note));
  }
  drawing.use_layer("HAZARDS", Pen::kYellow);
  for (std::size_t i = 0; i < known.dangers.size(); ++i) {
    const Danger& danger = known.dangers[i];
    drawing.add_mark(danger.position, fmt::format("{} {}\n{}", tag_of_danger(i), name_of(danger.kind), danger.text));
  }
  drawing.use_layer("UNEXPLORED", Pen::kOrange);
  for (const Vec3& end : known.open_ends) drawing.add_mark(end, "?");
  return drawing.text();
}

}  // namespace myotis
