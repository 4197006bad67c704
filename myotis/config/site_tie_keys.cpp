#include "myotis/config/site_tie_keys.h"

#include "myotis/core/errors.h"
#include "myotis/io/geometry/any_cloud_file.h"
#include "myotis/io/yaml/common_keys.h"

namespace myotis {
namespace {

std::vector<Vec3f> read_local_scan(const std::filesystem::path& file, const SiteGrid& site) {
  FloatingOrigin origin;
  auto [points, in_feet] = read_any_cloud_file(file, &origin);
  if (in_feet) throw InputError(file.string() + ": it is in feet; export it in metres");
  for (Vec3f& point : points) point = (point.cast<double>() + origin.position() - site.origin).cast<float>();
  return std::move(points);
}

}  // namespace

SiteTies read_site_tie_keys(KeyReader& keys, const std::filesystem::path& folder, const SiteGrid& site) {
  SiteTies ties;
  if (keys.find("site_ties") == nullptr) return ties;
  KeyReader::Names classes;
  for (std::size_t i = 0; i < kArtifactClassCount; ++i) classes.push_back(name_of(static_cast<ArtifactClass>(i)));
  keys.group("site_ties", [&](KeyReader& group) {
    group.list("markers", [&](KeyReader& item) {
      SiteTies::Marker& marker = ties.markers.emplace_back();
      item.require({"class", "position"});
      item.choose("class", marker.kind, classes);
      item.read("position", marker.position);
    });
    if (group.find("scan") == nullptr) return;
    const std::filesystem::path file = read_path_key(group, "scan", folder);
    blame_key(group, "scan", [&] { ties.scan = std::make_shared<std::vector<Vec3f>>(read_local_scan(file, site)); });
  });
  return ties;
}

}  // namespace myotis
