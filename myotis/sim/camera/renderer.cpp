#include "myotis/sim/camera/renderer.h"

#include <algorithm>

#include "myotis/sim/camera/draw_prop.h"
#include "myotis/sim/camera/draw_rock.h"

namespace myotis {

RenderedImage Renderer::render(const World& world, const CameraShot& shot) {
  canvas_.camera = shot.camera;
  canvas_.T_world_camera = shot.T_world_camera;

  // Clutter is drawn first, and keeps clear of the props, so that their boxes hold what can be seen of them.
  std::vector<const Prop*> clutter = clutter_.seen_from(shot.T_world_camera.translation(), world);
  std::erase_if(clutter, [&](const Prop* litter) {
    return std::ranges::any_of(shot.props, [&](const Prop& prop) {
      const double reach_m = (prop.extent.diagonal().norm() + litter->extent.diagonal().norm()) / 2;
      return prop.at_rest && (prop.centre() - litter->centre()).norm() < reach_m;
    });
  });
  std::vector<const Prop*> nearest_first;
  std::vector<PixelRect> exact;
  for (const Prop& prop : shot.props) {
    nearest_first.push_back(&prop);
    if (const PixelRect rect = pixels_around(prop, canvas_); !rect.isEmpty()) exact.push_back(rect);
  }
  std::ranges::stable_sort(
      nearest_first, {}, [&](const Prop* prop) { return (prop->centre() - shot.T_world_camera.translation()).norm(); });

  RenderedImage image{.boxes_px = std::vector<Eigen::AlignedBox2d>(shot.props.size())};
  draw_rock(world, materials_, exact, canvas_);
  for (const Prop* litter : clutter) draw_prop(*litter, canvas_);
  for (const Prop* prop : nearest_first) image.boxes_px[prop - shot.props.data()] = draw_prop(*prop, canvas_);
  for (const Haze& haze : shot.hazes) add_haze(haze, canvas_);
  image.pixels = sensor_.develop(canvas_, shot.T_opened_closed);
  return image;
}

}  // namespace myotis
