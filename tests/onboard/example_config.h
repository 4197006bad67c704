#pragma once

#include "myotis/io/text_file.h"
#include "myotis/onboard/fly_config.h"
#include "tests/io/scratch_folder.h"

namespace myotis {

/// The packaged X500's config, as a lab would copy it.
class ExampleConfig : public testing::Test {
 protected:
  ExampleConfig() { make_team_key_file(folder_ / "team.key"); }

  FlyConfig read(const std::vector<std::string>& overrides = {}) const {
    return read_fly_config(folder_.write("fly.yaml", read_text_file("packaging/x500.yaml")), overrides);
  }

  ScratchFolder folder_;
};

}  // namespace myotis
