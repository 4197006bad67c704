#include <nlohmann/json.hpp>

#include "myotis/briefing/exports.h"

namespace myotis {
namespace {

using GeoJson = nlohmann::json;

double to_centimetres(double value_m) {
  constexpr double kSteps = 100;
  return std::round(value_m * kSteps) / kSteps;
}

GeoJson coordinates_of(const Vec3& position, const SiteGrid& site) {
  const Vec3 at = site.in_grid(position);
  return {to_centimetres(at.x()), to_centimetres(at.y()), to_centimetres(at.z())};
}

GeoJson feature_of(const FootRoute& route, const Find& survivor, const SiteGrid& site) {
  GeoJson line = GeoJson::array();
  for (const Vec3& point : route.line) line.push_back(coordinates_of(point, site));
  // A LineString has two positions or more.
  if (line.size() == 1) line.push_back(line.front());

  constexpr std::array kKindNames{"slope", "scramble", "shaft", "gap"};
  GeoJson stretches = GeoJson::array();
  for (const FootRoute::Stretch& stretch : route.stretches) {
    stretches.push_back({{"kind", kKindNames[static_cast<std::size_t>(stretch.kind)]},
                         {"walkable", stretch.can_be_walked()},
                         {"along_m", to_centimetres(stretch.along_m)},
                         {"length_m", to_centimetres(stretch.length_m)},
                         {"rise_m", to_centimetres(stretch.rise_m)}});
  }
  const auto size_of_pinch = [](const FootRoute::Pinch& pinch) {
    return pinch.size_m < Terrain::kFarM ? GeoJson(to_centimetres(pinch.size_m)) : GeoJson();
  };
  return {{"type", "Feature"},
          {"geometry", line.empty() ? GeoJson() : GeoJson{{"type", "LineString"}, {"coordinates", line}}},
          {"properties",
           {{"name", tag_of(survivor)},
            {"survivor", coordinates_of(survivor.position, site)},
            {"confirmed", survivor.confirmed},
            {"note", survivor.note},
            {"summary", verdict_on(route, survivor)},
            {"arrives", route.arrives},
            {"walkable", route.can_be_walked()},
            {"length_m", to_centimetres(route.length_m)},
            {"lowest_m", size_of_pinch(route.lowest)},
            {"narrowest_m", size_of_pinch(route.narrowest)},
            {"stretches", stretches}}}};
}

}  // namespace

std::string routes_geojson(const Briefing& briefing) {
  GeoJson features = GeoJson::array();
  for (std::size_t i = 0; i < briefing.routes.size(); ++i) {
    features.push_back(feature_of(briefing.routes[i], briefing.known.finds[i], briefing.known.site));
  }
  const GeoJson all{{"type", "FeatureCollection"}, {"format", 1}, {"name", "routes"}, {"features", features}};
  return all.dump(-1, ' ', false, GeoJson::error_handler_t::replace) + '\n';
}

}  // namespace myotis
