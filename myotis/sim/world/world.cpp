#include "myotis/sim/world/world.h"

#include <embree3/rtcore.h>
#include <fmt/format.h>
#include <tbb/global_control.h>

#include <cstring>
#include <stdexcept>

#include "myotis/scenario/solid_mesh.h"

namespace myotis {

struct TriangleTree {
  std::unique_ptr<RTCSceneTy, decltype(&rtcReleaseScene)> scene;
  /// Embree's copies.
  const Vec3f* vertices;
  const std::array<std::uint32_t, 3>* triangles;
  bool stand_in = false;
};

namespace {

struct NearestSearch {
  const TriangleTree* tree;
  Vec3 point;
  double distance_m;
  const std::optional<Eigen::Hyperplane<double, 3>>& ignored_below;
};

Vec3 nearest_on_triangle(const Vec3& point, const Vec3& a, const Vec3& b, const Vec3& c) {
  const Vec3 normal = (b - a).cross(c - a);
  const auto inside_of = [&](const Vec3& from, const Vec3& to) {
    return (to - from).cross(point - from).dot(normal) > 0;
  };
  if (inside_of(a, b) && inside_of(b, c) && inside_of(c, a)) {
    return point - normal * (normal.dot(point - a) / normal.squaredNorm());
  }
  Vec3 nearest = nearest_on_segment(point, a, b);
  for (const Vec3& other : {nearest_on_segment(point, b, c), nearest_on_segment(point, c, a)}) {
    if ((other - point).squaredNorm() < (nearest - point).squaredNorm()) nearest = other;
  }
  return nearest;
}

bool shrink_to_triangle(RTCPointQueryFunctionArguments* query) {
  NearestSearch& search = *static_cast<NearestSearch*>(query->userPtr);
  const auto corner = [&](int i) -> Vec3 {
    return search.tree->vertices[search.tree->triangles[query->primID][i]].cast<double>();
  };
  const Vec3 nearest = nearest_on_triangle(search.point, corner(0), corner(1), corner(2));
  const double distance_m = (nearest - search.point).norm();
  if (distance_m >= search.distance_m) return false;
  if (search.ignored_below && search.ignored_below->signedDistance(nearest) < 0) return false;
  search.distance_m = distance_m;
  query->query->radius = static_cast<float>(distance_m);
  return true;
}

RTCRay embree_ray(const Vec3& origin, const Vec3& direction, double reach) {
  const Vec3f from = origin.cast<float>();
  const Vec3f along = direction.cast<float>();
  return {from.x(), from.y(), from.z(), 0, along.x(), along.y(), along.z(), 0, static_cast<float>(reach), ~0U, 0, 0};
}

/// Traces `rays` in as many of Embree's packets of `kWidth` as they fill.
template <int kWidth, class Packet>
void trace_packets(RayPacket& rays, const std::vector<TriangleTree>& trees, World::Solids solids,
                   void (*intersect)(const int*, RTCScene, RTCIntersectContext*, Packet*)) {
  using Part = Eigen::Map<Eigen::Array<float, kWidth, 1>, Eigen::Aligned16>;
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  context.flags = RTC_INTERSECT_CONTEXT_FLAG_COHERENT;
  alignas(64) std::array<int, kWidth> valid;
  valid.fill(-1);
  for (int first = 0; first < RayPacket::kSize; first += kWidth) {
    Packet packet{};
    // Not a structured binding: clang 16 crashes on one in a simd loop.
    auto& ray = packet.ray;
    auto& hit = packet.hit;
    const auto load = [&](float* to, const RayPacket::Lanes& from) { std::memcpy(to, &from[first], sizeof(ray.tfar)); };
    load(ray.org_x, rays.origin[0]);
    load(ray.org_y, rays.origin[1]);
    load(ray.org_z, rays.origin[2]);
    load(ray.dir_x, rays.direction[0]);
    load(ray.dir_y, rays.direction[1]);
    load(ray.dir_z, rays.direction[2]);
    load(ray.tfar, rays.range_m);
    std::ranges::fill(ray.mask, ~0U);
    std::ranges::fill(hit.geomID, RTC_INVALID_GEOMETRY_ID);
    for (const TriangleTree& tree : trees) {
      if (solids == World::Solids::kAll || !tree.stand_in) intersect(valid.data(), tree.scene.get(), &context, &packet);
    }
#pragma omp simd
    for (int i = 0; i < kWidth; ++i) {
      const float along = hit.Ng_x[i] * ray.dir_x[i] + hit.Ng_y[i] * ray.dir_y[i] + hit.Ng_z[i] * ray.dir_z[i];
      const float length = std::sqrt(hit.Ng_x[i] * hit.Ng_x[i] + hit.Ng_y[i] * hit.Ng_y[i] + hit.Ng_z[i] * hit.Ng_z[i]);
      rays.incidence[first + i] = length > 0 ? std::abs(along) / length : -1;
    }
    rays.range_m.template segment<kWidth>(first) = Part(ray.tfar);
  }
}

}  // namespace

struct World::Trees {
  std::unique_ptr<RTCDeviceTy, decltype(&rtcReleaseDevice)> device{rtcNewDevice(nullptr), rtcReleaseDevice};
  std::vector<TriangleTree> all;
  int packet_width = 4;

  void check() const {
    const RTCError error = rtcGetDeviceError(device.get());
    if (error != RTC_ERROR_NONE)
      throw std::runtime_error(fmt::format("Embree failed with error {}", static_cast<int>(error)));
  }
};

World::World() : trees_(std::make_unique<Trees>()) {
  trees_->check();
  const auto has = [&](RTCDeviceProperty property) {
    return rtcGetDeviceProperty(trees_->device.get(), property) != 0;
  };
  if (has(RTC_DEVICE_PROPERTY_NATIVE_RAY8_SUPPORTED)) trees_->packet_width = 8;
  if (has(RTC_DEVICE_PROPERTY_NATIVE_RAY16_SUPPORTED)) trees_->packet_width = 16;
}

World::World(World&&) noexcept = default;
World::~World() = default;

void World::add(const Mesh& mesh) {
  if (mesh.triangles.empty()) return;
  RTCGeometry geometry = rtcNewGeometry(trees_->device.get(), RTC_GEOMETRY_TYPE_TRIANGLE);
  const auto copy_in = [&]<class T>(const std::vector<T>& items, RTCBufferType type, RTCFormat format) {
    auto* buffer = static_cast<T*>(rtcSetNewGeometryBuffer(geometry, type, 0, format, sizeof(T), items.size()));
    trees_->check();
    std::ranges::copy(items, buffer);
    return buffer;
  };
  trees_->all.push_back({{rtcNewScene(trees_->device.get()), rtcReleaseScene},
                         copy_in(mesh.vertices, RTC_BUFFER_TYPE_VERTEX, RTC_FORMAT_FLOAT3),
                         copy_in(mesh.triangles, RTC_BUFFER_TYPE_INDEX, RTC_FORMAT_UINT3)});
  RTCScene scene = trees_->all.back().scene.get();
  rtcCommitGeometry(geometry);
  rtcAttachGeometry(scene, geometry);
  rtcReleaseGeometry(geometry);
  rtcSetSceneBuildQuality(scene, RTC_BUILD_QUALITY_HIGH);
  // One thread builds the same tree every time, so a ray through an edge always hits the same one of its triangles.
  const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
  rtcCommitScene(scene);
  trees_->check();
  bounds_.extend(bounding_box(mesh));
}

void World::add_stand_ins(const Mesh& mesh) {
  add(mesh);
  if (!mesh.triangles.empty()) trees_->all.back().stand_in = true;
}

std::size_t World::version() const { return trees_->all.size(); }

std::optional<double> World::cast(const Vec3& origin, const Vec3& direction, double reach_m) const {
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  RTCRayHit query{.ray = embree_ray(origin, direction, reach_m), .hit = {.geomID = RTC_INVALID_GEOMETRY_ID}};
  for (const TriangleTree& tree : trees_->all) rtcIntersect1(tree.scene.get(), &context, &query);
  if (query.hit.geomID == RTC_INVALID_GEOMETRY_ID) return std::nullopt;
  return query.ray.tfar;
}

void World::cast(RayPacket& rays, Solids solids) const {
  if (trees_->packet_width == 16) trace_packets<16>(rays, trees_->all, solids, rtcIntersect16);
  if (trees_->packet_width == 8) trace_packets<8>(rays, trees_->all, solids, rtcIntersect8);
  if (trees_->packet_width == 4) trace_packets<4>(rays, trees_->all, solids, rtcIntersect4);
}

bool World::in_sight(const Vec3& a, const Vec3& b) const {
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  RTCRay ray = embree_ray(a, b - a, 1);
  for (const TriangleTree& tree : trees_->all) rtcOccluded1(tree.scene.get(), &context, &ray);
  return ray.tfar > 0;
}

double World::clearance(const Vec3& point, double reach_m,
                        const std::optional<Eigen::Hyperplane<double, 3>>& ignored_below) const {
  NearestSearch search{nullptr, point, reach_m, ignored_below};
  const Vec3f centre = point.cast<float>();
  RTCPointQuery query{centre.x(), centre.y(), centre.z(), 0, static_cast<float>(reach_m)};
  for (const TriangleTree& tree : trees_->all) {
    RTCPointQueryContext context;
    rtcInitPointQueryContext(&context);
    search.tree = &tree;
    rtcPointQuery(tree.scene.get(), &query, &context, shrink_to_triangle, &search);
  }
  return search.distance_m;
}

}  // namespace myotis
