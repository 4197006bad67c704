#include "myotis/scenario/sdf/sdf_world.h"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <set>

#include "myotis/scenario/mesh_tally.h"
#include "myotis/scenario/sdf/sdf_primitives.h"
#include "myotis/scenario/sdf/sdf_resources.h"

namespace myotis {
namespace {

/// A world or a model: what its children's poses are relative to, unless they name a frame within it.
struct SdfScope {
  SdfElement element;
  Pose T_world_scope = Pose::Identity();
  /// Its part of the world's <state>, whose poses are all in the world's frame.
  SdfElement state;
  int depth = 0;
};

class SdfAssembly {
 public:
  SdfAssembly(const std::filesystem::path& file, const std::vector<std::filesystem::path>& model_paths)
      : resources_(file, model_paths) {}

  FileMesh assemble(const SdfElement& world) && {
    const SdfScope scope{.element = world, .state = world.child("state")};
    add_children(scope);
    for (const SdfElement& model : scope.state.child("insertions").children("model")) add_model(model, scope);
    for (const auto& [part, T_world_part] : parts_) mesh_.append(*part, T_world_part);
    if (!mesh_.triangles.empty()) return std::move(mesh_);
    world.fail(fmt::format(
        "has no collision shapes; give its links a <collision>, or list its models' folders in world.model_paths{}{}",
        mesh_.warnings.texts().empty() ? "" : "\n", fmt::join(mesh_.warnings.texts(), "\n")));
  }

 private:
  /// A thing that is named many times gets one warning.
  void warn(const SdfElement& element, const std::string& cause_and_cure) {
    if (warned_.insert(cause_and_cure).second) mesh_.warnings.add(element.where() + ": " + cause_and_cure);
  }

  /// The <model> that `child` is or includes.
  SdfElement model_of(const SdfElement& child) {
    return child.tag() == "include" ? resources_.model(child.child("uri")).child("model") : child;
  }

  std::string name_of(const SdfElement& child) {
    const std::string given = child.tag() == "include" ? child.child("name").text() : "";
    return given.empty() ? model_of(child).attribute("name") : given;
  }

  /// Of a frame that `user` names within `scope`. "a::b" is b within the model a.
  Pose frame_named(const std::string& name, const SdfElement& scope, const SdfElement& user, int depth) {
    constexpr std::string_view kWithin = "::";
    if (name.empty() || name == "world" || name == "__model__") return Pose::Identity();
    if (depth > kMaxSdfDepth) user.fail("its frames are relative to each other in a circle; break that");
    const std::size_t end = name.find(kWithin);
    for (const SdfElement& child : scope.children()) {
      count_part(user);
      if (name_of(child) != name.substr(0, end)) continue;
      const Pose T_scope_child = pose_of(child, scope, depth + 1);
      return end == std::string::npos
                 ? T_scope_child
                 : T_scope_child * frame_named(name.substr(end + kWithin.size()), model_of(child), user, depth + 1);
    }
    user.fail(fmt::format("there is no frame '{:.60}'; correct the name", name));
  }

  /// In the frame of `scope`, of which it is a child. An include's pose takes the place of its model's.
  Pose pose_of(const SdfElement& child, const SdfElement& scope, int depth = 0) {
    const SdfElement model = model_of(child);
    const SdfElement pose = child.child("pose") ? child.child("pose") : model.child("pose");
    std::string frame = pose.attribute("relative_to");
    if (frame.empty()) frame = child.tag() == "joint" ? child.child("child").text() : child.attribute("attached_to");
    std::string placed = child.child("placement_frame").text();
    if (placed.empty()) placed = model.attribute("placement_frame");
    return frame_named(frame, scope, child, depth) * pose.pose() * frame_named(placed, model, child, depth).inverse();
  }

  void count_part(const SdfElement& element) {
    if (++parts_seen_ > kMaxSdfParts)
      element.fail(
          fmt::format("the world has over {} elements, with every use of each counted; simplify it", kMaxSdfParts));
  }

  void add_children(const SdfScope& scope) {
    for (const SdfElement& child : scope.element.children()) {
      count_part(child);
      const std::string_view tag = child.tag();
      if (tag == "model" || tag == "include") add_model(child, scope);
      if (tag == "link") add_link(child, scope);
      if (tag == "population" || tag == "actor")
        warn(child, fmt::format("<{}> is not read, so it is left out; place its models one by one", tag));
    }
  }

  void add_model(const SdfElement& child, const SdfScope& parent) {
    if (parent.depth == kMaxSdfDepth) child.fail("the model includes itself, or is nested too deep; correct that");
    if (child.tag() == "include" && !resources_.model(child.child("uri"))) return miss_include(child, parent);
    const std::string name = name_of(child);
    for (const SdfElement& deleted : parent.state.child("deletions").children("name")) {
      if (deleted.text() == name) return;
    }
    SdfScope scope{model_of(child), parent.T_world_scope * pose_of(child, parent.element),
                   parent.state.child_named("model", name), parent.depth + 1};
    if (scope.state.child("pose")) scope.T_world_scope = scope.state.child("pose").pose();
    add_children(scope);
    const std::vector<SdfElement> links = scope.element.children("link");
    const auto any_has = [&](const char* tag) {
      return std::ranges::any_of(links, [&](const SdfElement& link) { return static_cast<bool>(link.child(tag)); });
    };
    if (any_has("visual") && !any_has("collision")) {
      warn(scope.element, fmt::format("the model '{:.60}' has no <collision>, so it is left out; give it one",
                                      scope.element.attribute("name")));
    }
  }

  void miss_include(const SdfElement& include, const SdfScope& parent) {
    constexpr double kGroundSideM = 100;
    const std::string uri = include.child("uri").text();
    const bool ground = uri == "model://ground_plane";
    warn(include, fmt::format("{:.200} is not found, so {}; list the folder that holds it in world.model_paths", uri,
                              ground ? "a plane of 100 m stands in for it" : "it is left out"));
    if (ground)
      add_primitive(mesh_of_plane(Vec3::UnitZ(), Vec2::Constant(kGroundSideM)),
                    parent.T_world_scope * pose_of(include, parent.element), include);
  }

  void add_link(const SdfElement& link, const SdfScope& model) {
    const Pose T_model_link = pose_of(link, model.element);
    const SdfElement saved = model.state.child_named("link", link.attribute("name")).child("pose");
    const Pose T_world_link = saved ? saved.pose() : model.T_world_scope * T_model_link;
    const Vec3 scale = model.state.child("scale").vector(Vec3::Ones());
    for (const SdfElement& collision : link.children("collision")) {
      count_part(collision);
      // Such a shape only notices what passes through it.
      if (is_sdf_true(collision.child("surface").child("contact").child("collide_without_contact").text())) continue;
      Pose T_link_shape = collision.child("pose").pose();
      if (!collision.child("pose").attribute("relative_to").empty())
        T_link_shape = T_model_link.inverse() * pose_of(collision, model.element);
      T_link_shape.translation().array() *= scale.array();
      const std::vector<SdfElement> shapes = collision.child("geometry").children();
      if (shapes.empty()) warn(collision, "a <collision> without a shape in its <geometry> is left out; give it one");
      for (const SdfElement& shape : shapes)
        add_shape(shape, Eigen::Affine3d(T_world_link * T_link_shape).scale(scale));
    }
  }

  void add_shape(const SdfElement& shape, Eigen::Affine3d T_world_shape) {
    if (std::optional<Mesh> primitive = mesh_of_sdf_primitive(shape))
      return add_primitive(std::move(*primitive), T_world_shape, shape);
    if (shape.tag() == "empty") return;
    if (shape.tag() != "mesh")
      return warn(shape, fmt::format("<{:.60}> is not read, so it is left out; export it as a mesh", shape.tag()));
    const std::string uri = shape.child("uri").text();
    const FileMesh* mesh = resources_.mesh(shape.child("uri"));
    if (mesh == nullptr)
      return warn(
          shape,
          fmt::format("{:.200} is not found, so it is left out; list its model's folder in world.model_paths", uri));
    if (shape.child("submesh"))
      warn(shape, fmt::format("all of {:.200} is solid, not only its <submesh>; export that part by itself", uri));
    add_part(*mesh, T_world_shape.scale(shape.child("scale").vector(Vec3::Ones())), shape);
  }

  void add_primitive(Mesh mesh, const Eigen::Affine3d& T_world_shape, const SdfElement& shape) {
    add_part(primitives_.emplace_back(FileMesh{std::move(mesh)}), T_world_shape, shape);
  }

  void add_part(const FileMesh& part, const Eigen::Affine3d& T_world_part, const SdfElement& shape) {
    tally_.add(part.vertices.size(), part.triangles.size(), shape.where());
    parts_.emplace_back(&part, T_world_part);
  }

  SdfResources resources_;
  std::deque<FileMesh> primitives_;
  /// They are put together only once all are counted.
  std::vector<std::pair<const FileMesh*, Eigen::Affine3d>> parts_;
  MeshTally tally_;
  std::size_t parts_seen_ = 0;
  std::set<std::string> warned_;
  FileMesh mesh_;
};

}  // namespace

FileMesh read_sdf_world(const std::filesystem::path& file, const std::vector<std::filesystem::path>& model_paths) {
  const SdfElement root = SdfElement::root_of(file);
  if (root.tag() != "sdf" && root.tag() != "gazebo")
    root.fail("this is not SDF; give a Gazebo world or model (gz sdf -p converts URDF)");
  const std::vector<SdfElement> worlds = root.children("world");
  if (worlds.size() > 1) worlds[1].fail("this is a second <world>; keep one in the file");
  return SdfAssembly(file, model_paths).assemble(worlds.empty() ? root : worlds[0]);
}

}  // namespace myotis
