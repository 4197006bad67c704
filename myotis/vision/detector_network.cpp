#include "myotis/vision/detector_network.h"

// C++20 has no #embed.
asm(".pushsection .rodata\n"
    "myotis_weights_begin: .incbin \"" MYOTIS_WEIGHTS_FILE
    "\"\n"
    "myotis_weights_end:\n"
    ".popsection");
extern "C" __attribute__((visibility("hidden"))) const char myotis_weights_begin[], myotis_weights_end[];  // NOLINT

namespace myotis {

DetectorNetwork built_in_network() { return {"the built-in network", {myotis_weights_begin, myotis_weights_end}}; }

}  // namespace myotis
