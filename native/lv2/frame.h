#pragma once

#include <cstdint>
#include <optional>

#include "core/declarations.h"
#include "platform/linux/xcb.h"

namespace bantam::lv2 {

// The X11 window that an LV2 host asks for as the widget, and that the editor's own window goes into. [main-thread]
class Frame {
 public:
  // With a `parent` of 0 it is a window of its own, for the host to embed. Throws.
  Frame(uintptr_t parent, Size pixels, Size smallest);

  uintptr_t id() const { return window_; }
  void setHints(Size pixels, Size smallest);
  void resize(Size pixels);
  // Its new size, if it or its parent has been resized since the last call.
  std::optional<Size> takeResize();

 private:
  const os::XcbConnection x_;
  const uint32_t window_;
  Size size_;
};

}  // namespace bantam::lv2
