#include "myotis/vision/merge_boxes.h"

#include <algorithm>

namespace myotis {
namespace {

constexpr std::size_t kMaxMergedBoxes = 100;
/// Boxes are of one object above this intersection over union, or when so much of the smaller lies in the larger.
constexpr double kSameObjectIou = 0.45;
constexpr double kSameObjectInside = 0.8;

}  // namespace

std::vector<Detection> merge_boxes(std::vector<Detection> boxes) {
  std::ranges::stable_sort(boxes, std::greater{}, &Detection::score);
  std::vector<Detection> merged;
  while (!boxes.empty() && merged.size() < kMaxMergedBoxes) {
    const Detection best = boxes.front();
    Eigen::Vector4d corner_sum = Eigen::Vector4d::Zero();
    double weight_sum = 0;
    std::erase_if(boxes, [&](const Detection& other) {
      const Eigen::AlignedBox2d common = best.box_px.intersection(other.box_px);
      if (other.kind != best.kind || common.isEmpty()) return false;
      const double iou = common.volume() / (best.box_px.volume() + other.box_px.volume() - common.volume());
      if (iou < kSameObjectIou) {
        return common.volume() > kSameObjectInside * std::min(best.box_px.volume(), other.box_px.volume());
      }
      corner_sum.head<2>() += square(other.score) * other.box_px.min();
      corner_sum.tail<2>() += square(other.score) * other.box_px.max();
      weight_sum += square(other.score);
      return true;
    });
    merged.push_back({best.kind, best.score, {corner_sum.head<2>() / weight_sum, corner_sum.tail<2>() / weight_sum}});
  }
  return merged;
}

std::vector<Detection> replace_parts(std::vector<Detection> boxes, const std::vector<Detection>& wholes) {
  constexpr double kPartInside = 0.6;
  constexpr double kLeastShareOfScore = 0.7;
  for (Detection whole : wholes) {
    const auto is_part = [&](const Detection& box) {
      return box.kind == whole.kind && box.box_px.intersects(whole.box_px) &&
             box.box_px.intersection(whole.box_px).volume() > kPartInside * box.box_px.volume();
    };
    double best_part = 0;
    for (const Detection& box : boxes) best_part = std::max(best_part, is_part(box) ? box.score : 0);
    if (whole.score < kLeastShareOfScore * best_part) continue;
    std::erase_if(boxes, is_part);
    whole.score = std::max(whole.score, best_part);
    boxes.push_back(whole);
  }
  return merge_boxes(std::move(boxes));
}

}  // namespace myotis
