#include "myotis/io/g2o_file.h"

#include "myotis/core/random.h"
#include "myotis/slam/graph/robust_solver.h"
#include "tests/io/scratch_folder.h"

namespace myotis {
namespace {

const std::string kTwoVertices = "VERTEX_SE3:QUAT 7 0 0 0 0 0 0 1\nVERTEX_SE3:QUAT 8 1 0 0 0 0 0.70710678 0.70710678\n";
const std::string kQuarterTurn =
    " 1 0 0 0 0 0.70710678 0.70710678 100 1 0 0 0 0 25 0 0 0 0 1 0 0 0 400 0 0 400 0 400\n";

TEST(G2oFile, TakesTheInformationAsG2oMeansIt) {
  const ScratchFolder folder;
  NumberedGraph read = read_g2o_file(folder.write("a.g2o", "# a comment\n" + kTwoVertices + "EDGE_SE3:QUAT 7 8" +
                                                               kQuarterTurn + "EDGE_SE3:QUAT 7 8" + kQuarterTurn));
  EXPECT_FALSE(read.graph.edges.at(0).is_closure);
  EXPECT_TRUE(read.graph.edges.at(1).is_closure);
  const auto misfit_after = [&](const PoseCorrection& correction) {
    return misfit_of(read.graph.edges[0], {read.graph.nodes[0], corrected(read.graph.nodes[1], correction)});
  };
  EXPECT_NEAR(misfit_after({0, 0, 0, 0, 1, 0}), 100, 1e-4) << "the turned pose's own x";
  EXPECT_NEAR(misfit_after({0, 0, 0.1, 0, 0, 0}), 400 * square(0.05), 1e-4) << "a quaternion holds half the angle";

  const NumberedGraph again = read_g2o_file(folder.write("b.g2o", g2o_text(read)));
  EXPECT_EQ(again.ids, read.ids);
  EXPECT_TRUE(again.graph.edges.at(0).information.isApprox(read.graph.edges[0].information, 1e-6));
  EXPECT_TRUE(again.graph.nodes.at(1).isApprox(read.graph.nodes[1], 1e-6));
}

TEST(G2oFile, NamesTheLineAndTheCauseOfBadInput) {
  const ScratchFolder folder;
  for (const auto& [line, cause] : std::vector<std::pair<std::string, std::string>>{
           {"VERTEX_SE2 9 0 0 0", "a.g2o:3: \"VERTEX_SE2\" is not read"},
           {"VERTEX_SE3:QUAT 9 0 0 0 0 0 0", "a.g2o:3: VERTEX_SE3:QUAT takes 8 values, but has 7"},
           {"VERTEX_SE3:QUAT 9 0 nan 0 0 0 0 1", "a.g2o:3: \"nan\" is no usable number"},
           {"VERTEX_SE3:QUAT 9 0 0 0 0 0 0 0", "a.g2o:3: the quaternion's length"},
           {"VERTEX_SE3:QUAT 9.5 0 0 0 0 0 0 1", "a.g2o:3: the id"},
           {"VERTEX_SE3:QUAT 8 0 0 0 0 0 0 1", "a.g2o:3: vertex 8 is given twice"},
           {"EDGE_SE3:QUAT 7 9" + kQuarterTurn, "a.g2o:3: there is no vertex 9"},
           {"FIX 3", "a.g2o: FIX names vertex 3"}}) {
    const std::filesystem::path file = folder.write("a.g2o", kTwoVertices + line);
    EXPECT_THAT(complaint_of([&] { read_g2o_file(file); }), testing::HasSubstr(cause));
  }
}

double spread_m(const std::vector<Pose>& poses) {
  Box box;
  for (const Pose& pose : poses) box.extend(pose.translation());
  double squares = 0;
  for (const Pose& pose : poses) squares += (pose.translation() - box.center()).squaredNorm();
  return std::sqrt(squares / static_cast<double>(poses.size()));
}

TEST(RealPoseGraphs, EightRobotsTunnelsDoNotCollapse) {
  const std::filesystem::path file = public_data("pose-graphs/mit_tunnels.g2o");
  if (!exists(file)) GTEST_SKIP() << "no " << file;
  PoseGraph graph = read_g2o_file(file).graph;
  solve_pose_graph(graph);
  EXPECT_GT(spread_m(graph.nodes), 75);
  const auto closes = [&](const PoseEdge& edge) { return error_of(edge, graph.nodes).tail<3>().norm() < 2; };
  EXPECT_GT(std::ranges::count_if(graph.edges, closes), 4000);
}

TEST(RealPoseGraphs, FalseClosuresDoNotBendTheParkingGarage) {
  const std::filesystem::path file = public_data("pose-graphs/parking-garage.g2o");
  if (!exists(file)) GTEST_SKIP() << "no " << file;
  PoseGraph clean = read_g2o_file(file).graph;
  PoseGraph spoilt = clean;
  Random random(1);
  while (10 * spoilt.edges.size() < 11 * clean.edges.size()) {
    PoseEdge edge = clean.edges[random.index(clean.edges.size())];
    edge.from = random.index(clean.nodes.size());
    edge.to = random.index(clean.nodes.size());
    edge.is_closure = true;
    spoilt.edges.push_back(edge);
  }
  solve_pose_graph(clean);
  solve_pose_graph(spoilt);
  for (std::size_t i = 0; i < clean.nodes.size(); ++i) {
    ASSERT_LT((clean.nodes[i].translation() - spoilt.nodes[i].translation()).norm(), 0.1) << i;
  }
}

}  // namespace
}  // namespace myotis
