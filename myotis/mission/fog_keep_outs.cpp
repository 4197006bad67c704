#include "myotis/mission/fog_keep_outs.h"

#include <algorithm>

namespace myotis {

void FogKeepOuts::update(const FogMap& fog, KeepOuts& keep_outs) {
  constexpr double kSameBankM = 6;
  constexpr double kRadiusM = 1.2 * FogMap::kPatchRadiusM;
  const auto is_lifted = [&](int patch) {
    return patch < patches_done_ && !keep_outs.contains(fog.patches()[patch].position, KeepOut::Owner::kFog);
  };
  for (; patches_done_ < std::ssize(fog.patches()); ++patches_done_) {
    const Anchored& patch = fog.patches()[patches_done_];
    if (std::ranges::any_of(fog.within(patch.position, kSameBankM), is_lifted)) continue;
    keep_outs.add(
        {.owner = KeepOut::Owner::kFog, .area = {patch.position, kRadiusM, 2 * kRadiusM}, .anchor = patch.anchor});
  }
}

}  // namespace myotis
