#include "myotis/core/artifact_class.h"

#include <array>

namespace myotis {
namespace {

struct ClassFacts {
  std::string_view name;
  std::array<double, 3> size_m;
};

constexpr std::array<ClassFacts, kArtifactClassCount> kClassFacts{{{"survivor", {0.75, 1.0, 0.75}},
                                                                   {"backpack", {0.32, 0.28, 0.47}},
                                                                   {"cellphone", {0.08, 0.16, 0.01}},
                                                                   {"drill", {0.08, 0.22, 0.25}},
                                                                   {"extinguisher", {0.2, 0.12, 0.43}},
                                                                   {"helmet", {0.29, 0.2, 0.17}},
                                                                   {"rope", {0.53, 0.18, 0.1}},
                                                                   {"vent", {0.6, 0.6, 0.15}},
                                                                   {"cube", {0.2, 0.2, 0.2}}}};

}  // namespace

std::string_view name_of(ArtifactClass kind) { return kClassFacts.at(static_cast<std::size_t>(kind)).name; }

std::optional<ArtifactClass> artifact_class_named(std::string_view name) {
  for (std::size_t i = 0; i < kClassFacts.size(); ++i) {
    if (kClassFacts[i].name == name) return static_cast<ArtifactClass>(i);
  }
  return std::nullopt;
}

Vec3 size_of(ArtifactClass kind) { return Vec3(kClassFacts.at(static_cast<std::size_t>(kind)).size_m.data()); }

}  // namespace myotis
