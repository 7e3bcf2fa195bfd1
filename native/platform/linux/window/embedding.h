// What the two window programs share: the shim's commands, and life inside the host's X11 window.
#pragma once

#include <functional>
#include <string>

// Last, because its macros break other headers.
#include <X11/Xlib.h>

namespace bantam::window {

// The page's own background, as 0xRRGGBB.
constexpr unsigned long kBackground = 0x0e1014;

class Commands {
 public:
  std::function<void(int width, int height, double scale, double zoom)> onSize;
  std::function<void(const std::string& url)> onShow;
  std::function<void()> onBrowse = [] {};

  // Waits for standard input, and obeys its whole lines. False at its end.
  bool read();

 private:
  std::string pending_;
};

// The parent window that the program's arguments name. Exits if they name none.
Window parentFrom(int count, char** arguments);

// False while the window or one above it is unmapped, as when a host hides or minimises its own.
bool isViewable(Display* display, Window window);

// Sends a key to the nearest of the host's windows that takes keys.
void passToHost(Display* display, Window parent, bool pressed, unsigned int keycode, unsigned int modifiers, Time time);

}  // namespace bantam::window
