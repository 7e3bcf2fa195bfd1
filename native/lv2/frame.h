#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "core/declarations.h"

namespace bantam::lv2 {

// The X11 window that an LV2 host asks for as the widget, and that the editor's own window goes into. The UI thread.
class Frame {
 public:
  // With a `parent` of 0 it is a window of its own, for the host to embed. Throws.
  Frame(uintptr_t parent, Size pixels, Size smallest);
  ~Frame();

  uintptr_t id() const { return window_; }
  // Its new size, if the host has resized it or its parent since the last call.
  std::optional<Size> takeResize();

 private:
  struct Connection;
  const std::unique_ptr<Connection> x_;
  const uint32_t window_;
  Size size_;
};

}  // namespace bantam::lv2
