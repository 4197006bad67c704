#include "myotis/survey/photo_desk.h"

#include <gtest/gtest.h>

#include "tests/comms/lossy_network.h"

namespace myotis {
namespace {

class Photos : public testing::Test {
 protected:
  Photos() {
    team_.link_all(1);
    team_.each_tick = [this] {
      for (PhotoShot shot : desk_.answer_requests(team_.now, cameras_on_, team_.nodes[1])) {
        shot.picture = file_of(shot.camera);
        if (shot.camera != kDeadCamera) desk_.deliver(team_.now, shot, team_.nodes[1]);
      }
    };
    team_.run(1);
  }

  static Picture file_of(int content) { return std::make_shared<const WireBytes>(500, content); }

  Photo answer_to(PhotoRequest request) {
    request.time = team_.now;
    team_.nodes[0].publish(Topic::kPhotoRequest, ++requests_, to_wire(request));
    team_.run(8);
    const std::vector<Document> answers = team_.nodes[0].take_documents();
    if (answers.size() != 1 || answers[0].index != requests_) return {.reason = "no answer"};
    return from_wire<Photo>(answers[0].bytes).value();
  }

  static constexpr int kDeadCamera = 2;
  RadioTeam team_{2};
  PhotoDesk desk_{1, 3};
  bool cameras_on_ = true;
  std::uint32_t requests_ = 0;
};

TEST_F(Photos, TheSharpPictureIsOfTheSmallOneThatWasSharedEvenAfterLanding) {
  const std::array small{file_of(1), file_of(2)};
  desk_.keep({small[0], file_of(11)});
  desk_.keep({small[1], file_of(12)});
  desk_.note({.id = 7, .picture = small[1]});
  desk_.note({.id = 8});
  cameras_on_ = false;
  EXPECT_EQ(answer_to({.uav = 1, .hypothesis = 7}).file, *file_of(12));
  EXPECT_EQ(answer_to({.uav = 1, .hypothesis = 8}).reason, "it has no sharper picture");
  EXPECT_EQ(answer_to({.uav = 1}).reason, "its cameras are off");
}

TEST_F(Photos, AViewComesFromTheCameraAskedOrIsRefusedWithAReason) {
  EXPECT_EQ(answer_to({.uav = 1, .camera = 1}).file, *file_of(1));
  EXPECT_EQ(answer_to({.uav = 1, .camera = kDeadCamera}).reason, "that camera gives no images");
  EXPECT_EQ(answer_to({.uav = 1, .camera = 3}).reason, "it has no such camera");
  EXPECT_EQ(answer_to({.uav = 2}).reason, "no answer");
}

}  // namespace
}  // namespace myotis
