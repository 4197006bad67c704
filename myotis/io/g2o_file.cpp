#include "myotis/io/g2o_file.h"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <map>
#include <set>

#include "myotis/core/errors.h"
#include "myotis/io/input_limits.h"
#include "myotis/io/text_file.h"
#include "myotis/io/text_lines.h"

namespace myotis {
namespace {

constexpr std::string_view kG2oVertex = "VERTEX_SE3:QUAT";
constexpr std::string_view kG2oEdge = "EDGE_SE3:QUAT";
constexpr std::string_view kG2oFix = "FIX";

/// g2o's error is the shift in the measured pose's own axes, and then the vector part of a quaternion.
PoseMatrix g2o_error_from_correction(const Pose& T_from_to) {
  const Mat3 R_to_from = T_from_to.linear().transpose();
  PoseMatrix map;
  map << Mat3::Zero(), R_to_from, R_to_from / 2, Mat3::Zero();
  return map;
}

PoseMatrix correction_from_g2o_error(const Pose& T_from_to) {
  PoseMatrix map;
  map << Mat3::Zero(), 2 * T_from_to.linear(), T_from_to.linear(), Mat3::Zero();
  return map;
}

/// Gives a line's words after the first, in turn.
class G2oLine {
 public:
  G2oLine(std::vector<std::string_view> words, std::string where)
      : words_(std::move(words)), where_(std::move(where)) {}

  [[noreturn]] void refuse(std::string_view cause) const { throw InputError(fmt::format("{}: {}", where_, cause)); }

  void expect(std::size_t values) const {
    if (words_.size() == values + 1) return;
    refuse(fmt::format("{} takes {} values, but has {}", words_.front(), values, words_.size() - 1));
  }

  std::int64_t id() {
    const std::string_view word = words_[next_++];
    std::int64_t value = 0;
    const auto [end, error] = std::from_chars(word.begin(), word.end(), value);
    if (error != std::errc() || end != word.end()) refuse(fmt::format("the id \"{:.40}\" is no whole number", word));
    return value;
  }

  Pose pose() {
    constexpr double kMostNormError = 0.01;
    const Vec3 position{number(), number(), number()};
    const Quat orientation(Eigen::Vector4d{number(), number(), number(), number()});
    if (std::abs(orientation.norm() - 1) > kMostNormError) refuse("the quaternion's length is not 1");
    return make_pose(position, orientation.normalized());
  }

  PoseMatrix upper_triangle() {
    PoseMatrix matrix;
    for (int row = 0; row < matrix.rows(); ++row) {
      for (int column = row; column < matrix.cols(); ++column) matrix(row, column) = matrix(column, row) = number();
    }
    if ((matrix.diagonal().array() < 0).any()) refuse("the information matrix has a negative diagonal");
    return matrix;
  }

 private:
  double number() {
    constexpr double kLargest = 1e30;
    const std::string_view word = words_[next_++];
    const std::optional<double> value = parse_number(word);
    if (!value || !(std::abs(*value) < kLargest)) refuse(fmt::format("\"{:.40}\" is no usable number", word));
    return *value;
  }

  std::vector<std::string_view> words_;
  std::string where_;
  std::size_t next_ = 1;
};

struct G2oContent {
  struct Edge {
    std::int64_t from;
    std::int64_t to;
    PoseEdge measured;
    std::string where;
  };

  std::map<std::int64_t, Pose> vertices;
  std::vector<Edge> edges;
  std::optional<std::int64_t> fixed;
};

G2oContent read_g2o_lines(const std::filesystem::path& file) {
  constexpr std::size_t kPoseValues = 7;
  constexpr std::size_t kInformationValues = 21;
  G2oContent content;
  TextLines lines(file, kMaxFileBytes);
  while (const std::optional<std::string_view> text = lines.next()) {
    const std::vector<std::string_view> words = split_words(text->substr(0, text->find('#')));
    if (words.empty()) continue;
    G2oLine line(words, lines.where());
    if (words.front() == kG2oVertex) {
      line.expect(1 + kPoseValues);
      const std::int64_t id = line.id();
      if (!content.vertices.emplace(id, line.pose()).second) line.refuse(fmt::format("vertex {} is given twice", id));
    } else if (words.front() == kG2oEdge) {
      line.expect(2 + kPoseValues + kInformationValues);
      G2oContent::Edge edge{line.id(), line.id(), {.T_from_to = line.pose()}, lines.where()};
      const PoseMatrix map = g2o_error_from_correction(edge.measured.T_from_to);
      edge.measured.information = map.transpose() * line.upper_triangle() * map;
      content.edges.push_back(std::move(edge));
    } else if (words.front() == kG2oFix) {
      line.expect(1);
      if (content.fixed) line.refuse("only one vertex can be fixed");
      content.fixed = line.id();
    } else {
      line.refuse(
          fmt::format("\"{:.40}\" is not read; only {}, {} and {} are", words.front(), kG2oVertex, kG2oEdge, kG2oFix));
    }
  }
  return content;
}

}  // namespace

NumberedGraph read_g2o_file(const std::filesystem::path& file) {
  const G2oContent content = read_g2o_lines(file);
  if (content.vertices.empty()) throw InputError(fmt::format("{}: it has no {} line", file.string(), kG2oVertex));
  const std::int64_t first = content.fixed.value_or(content.vertices.begin()->first);
  if (!content.vertices.contains(first)) {
    throw InputError(fmt::format("{}: {} names vertex {}, which it lacks", file.string(), kG2oFix, first));
  }

  NumberedGraph numbered{.ids = {first}};
  for (const auto& [id, pose] : content.vertices) {
    if (id != first) numbered.ids.push_back(id);
  }
  std::map<std::int64_t, std::size_t> nodes;
  for (const std::int64_t id : numbered.ids) {
    nodes[id] = numbered.graph.nodes.size();
    numbered.graph.nodes.push_back(content.vertices.at(id));
  }
  std::set<std::int64_t> joined_to_next;
  for (const auto& [from, to, measured, where] : content.edges) {
    for (const std::int64_t id : {from, to}) {
      if (!nodes.contains(id)) throw InputError(fmt::format("{}: there is no vertex {}", where, id));
    }
    const auto [low, high] = std::minmax(from, to);
    const bool odometry = low < high && low + 1 == high && joined_to_next.insert(low).second;
    numbered.graph.edges.push_back({nodes[from], nodes[to], measured.T_from_to, measured.information, !odometry});
  }
  return numbered;
}

std::string g2o_pose_text(const Pose& pose) {
  const Vec3 position = pose.translation();
  const Eigen::Vector4d orientation = Quat(pose.linear()).coeffs();
  return fmt::format("{:.6f} {:.9f}", fmt::join(position, " "), fmt::join(orientation, " "));
}

std::string g2o_text(const NumberedGraph& numbered) {
  const auto& [graph, ids] = numbered;
  std::string text;
  for (std::size_t i = 0; i < ids.size(); ++i) {
    text += fmt::format("{} {} {}\n", kG2oVertex, ids[i], g2o_pose_text(graph.nodes[i]));
  }
  if (!ids.empty()) text += fmt::format("{} {}\n", kG2oFix, ids.front());
  for (const PoseEdge& edge : graph.edges) {
    text += fmt::format("{} {} {} {}", kG2oEdge, ids[edge.from], ids[edge.to], g2o_pose_text(edge.T_from_to));
    const PoseMatrix map = correction_from_g2o_error(edge.T_from_to);
    const PoseMatrix information = map.transpose() * edge.information * map;
    for (int row = 0; row < information.rows(); ++row) {
      for (int column = row; column < information.cols(); ++column) {
        text += fmt::format(" {:.10g}", information(row, column));
      }
    }
    text += '\n';
  }
  return text;
}

}  // namespace myotis
