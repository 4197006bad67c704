#include "myotis/mission/fog_keep_outs.h"

#include <gtest/gtest.h>

namespace myotis {
namespace {

TEST(FogKeepOuts, ALiftedBankStaysOpenAsMoreOfItIsFoundAndAnotherDoesNot) {
  FogMap fog;
  FogKeepOuts keeper;
  KeepOuts keep_outs;
  const auto is_kept_out_once_seen = [&](float x) {
    fog.add(std::vector(20, Vec3f(x, 0, 1)), 0);
    keeper.update(fog, keep_outs);
    return keep_outs.contains({x, 0, 1});
  };
  EXPECT_TRUE(is_kept_out_once_seen(0));
  EXPECT_TRUE(is_kept_out_once_seen(3));
  keep_outs.remove_all_of(KeepOut::Owner::kFog);
  EXPECT_FALSE(is_kept_out_once_seen(7));
  EXPECT_FALSE(is_kept_out_once_seen(11));
  EXPECT_TRUE(is_kept_out_once_seen(30));
}

}  // namespace
}  // namespace myotis
