#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "myotis/core/artifact_class.h"
#include "myotis/core/mesh.h"

namespace myotis {

enum class WorldKind { kTunnel, kUrban, kCave, kMixed };

/// As written in files: "tunnel", "urban", "cave" or "mixed".
std::string_view name_of(WorldKind kind);
std::optional<WorldKind> world_kind_named(std::string_view name);

inline constexpr double kMinGeneratedLengthM = 30;
inline constexpr double kMaxGeneratedLengthM = 5000;

struct GeneratedWorld {
  struct Artifact {
    ArtifactClass kind = ArtifactClass::kSurvivor;
    /// On the floor.
    Vec3 position = Vec3::Zero();
    double heading_deg = 0;
  };

  Mesh mesh;
  /// Five places, 2 m apart and 1.5 m above a level floor. The way in lies along +x, at a heading of 0.
  std::vector<Vec3> starts;
  Vec3 base = Vec3::Zero();
  std::vector<Artifact> artifacts;
  /// Some places on or just above the floor, all over the world.
  std::vector<Vec3> floor_places;
};

/// A closed world with about `length_m` of passage. Throws InputError if that lies outside the limits above.
GeneratedWorld generate_world(WorldKind kind, std::uint64_t seed, double length_m);

/// A scenario file in which one UAV searches `world`, whose mesh lies beside the file under `mesh_name`.
std::string generated_scenario_text(const GeneratedWorld& world, double length_m, std::string_view mesh_name);

/// The built-in demo's scenario file: three UAVs in a mixed world. It names no other file.
std::string demo_scenario_text();

}  // namespace myotis
