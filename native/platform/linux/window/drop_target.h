// Takes files that are dragged from other programs onto a window inside the host's.
#pragma once

#include <gtk/gtk.h>

#include <functional>

namespace bantam::window {

struct DropListener {
  // A file has come over the window, or has left it.
  std::function<void(bool over)> onDrag;
  std::function<void(const char* uri)> onDrop;
};

// Call it once, with a realised window.
void takeDrops(GdkWindow* window, DropListener listener);

}  // namespace bantam::window
