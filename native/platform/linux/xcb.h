// XCB, since an error of Xlib's ends the whole host. It is loaded on demand, since a server may not have it.
#pragma once

#include <dlfcn.h>
#include <xcb/xcb.h>

#include <stdexcept>

#define XCB(name) reinterpret_cast<decltype(&xcb_##name)>(bantam::os::lookUpXcb("xcb_" #name))

namespace bantam::os {

inline void* lookUpXcb(const char* name) {
  static void* const library = dlopen("libxcb.so.1", RTLD_NOW);
  if (!library) throw std::runtime_error("libxcb is not installed");
  return dlsym(library, name);
}

struct XcbConnection {
  xcb_connection_t* const server = XCB(connect)(nullptr, nullptr);

  // Throws.
  XcbConnection() {
    if (!XCB(connection_has_error)(server)) return;
    XCB(disconnect)(server);
    throw std::runtime_error("there is no X11 display");
  }
  XcbConnection(const XcbConnection&) = delete;
  // The server destroys a connection's windows with it.
  ~XcbConnection() { XCB(disconnect)(server); }

  xcb_window_t root() const { return XCB(setup_roots_iterator)(XCB(get_setup)(server)).data->root; }
};

}  // namespace bantam::os
