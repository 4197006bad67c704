#pragma once

#include "myotis/core/fields.h"

namespace myotis {

enum class Strategy { kGreedy, kDeadEnd };

/// The autonomy's settings, one group a component.
struct UavSettings {
  Fields fields() { return {}; }
};

}  // namespace myotis
