#pragma once

#include "myotis/mapping/fog_map.h"
#include "myotis/mapping/keep_outs.h"

namespace myotis {

/// Keeps routes out of fog as it is found. Once a bank's keep-outs are lifted, what more is found of it gets none.
class FogKeepOuts {
 public:
  void update(const FogMap& fog, KeepOuts& keep_outs);

 private:
  int patches_done_ = 0;
};

}  // namespace myotis
