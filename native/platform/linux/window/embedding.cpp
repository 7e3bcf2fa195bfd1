#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "core/channel.h"

// Last, because the macros of X11 break other headers.
#include "platform/linux/window/embedding.h"

namespace bantam::window {

bool Commands::read() {
  char bytes[4096];
  const ssize_t length = ::read(STDIN_FILENO, bytes, sizeof bytes);
  if (length <= 0) return length < 0 && errno == EINTR;
  pending_.append(bytes, size_t(length));
  for (size_t end; (end = pending_.find('\n')) != pending_.npos; pending_.erase(0, end + 1)) {
    Words words(std::string_view(pending_).substr(0, end));
    const std::string_view name = words.word();
    if (name == "browse") {
      onBrowse();
    } else if (name == "show") {
      onShow(std::string(words.rest()));
    } else {
      const auto width = words.index(), height = words.index();
      const auto scale = words.number(), zoom = words.number();
      onSize(int(width.value_or(1)), int(height.value_or(1)), scale.value_or(1), zoom.value_or(1));
    }
  }
  return true;
}

Window parentFrom(int count, char** arguments) {
  if (const auto parent = Words(count == 2 ? arguments[1] : "").index()) return *parent;
  std::fputs("This is a part of the Bantam plugin, which starts it.\n", stderr);
  std::exit(2);
}

bool isViewable(Display* display, Window window) {
  XWindowAttributes attributes;
  return XGetWindowAttributes(display, window, &attributes) && attributes.map_state == IsViewable;
}

void passToHost(Display* display, Window parent, bool pressed, unsigned int keycode, unsigned int modifiers,
                Time time) {
  XEvent event{};
  XKeyEvent& key = event.xkey;
  key.type = pressed ? KeyPress : KeyRelease;
  key.window = parent;
  key.root = DefaultRootWindow(display);
  key.time = time;
  key.state = modifiers;
  key.keycode = keycode;
  key.same_screen = True;
  // X11's own propagation would leave `window` as it is, and toolkits go by that field.
  for (XWindowAttributes attributes; XGetWindowAttributes(display, key.window, &attributes);) {
    Window root = None, above = None, *children = nullptr;
    unsigned int count = 0;
    if (attributes.all_event_masks & KeyPressMask || !XQueryTree(display, key.window, &root, &above, &children, &count))
      break;
    XFree(children);
    if (above == root) break;
    key.window = above;
  }
  XSendEvent(display, key.window, False, pressed ? KeyPressMask : KeyReleaseMask, &event);
  XFlush(display);
}

}  // namespace bantam::window
