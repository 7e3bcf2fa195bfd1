// What the view needs of a system. A folder beside this file supplies it.
#pragma once

#include <functional>
#include <memory>

#include "pluginterfaces/gui/iplugview.h"
#include "vst3/unknown.h"

namespace bantam::vst3 {

// The kind of parent window that os::openEditorWindow takes.
extern const FIDString kPlatformType;

// Calls back on the host's UI thread until it is destroyed.
class Timer {
 public:
  virtual ~Timer() = default;
};

// Throws if the host gives no way to do so. `frame` may be null.
std::unique_ptr<Timer> startTimer(IPlugFrame* frame, uint32_t intervalMs, std::function<void()> tick);

}  // namespace bantam::vst3
