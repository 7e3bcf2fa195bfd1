// XCB, since an error of Xlib's ends the whole host. It is loaded on demand, since a server may not have it.
#include "lv2/frame.h"

#include <dlfcn.h>
#include <xcb/xcb.h>

#include <array>
#include <cstdlib>
#include <stdexcept>
#include <utility>

namespace bantam::lv2 {
namespace {

void* lookUp(const char* name) {
  static void* const library = dlopen("libxcb.so.1", RTLD_NOW);
  if (!library) throw std::runtime_error("libxcb is not installed");
  return dlsym(library, name);
}

#define XCB(name) reinterpret_cast<decltype(&xcb_##name)>(lookUp("xcb_" #name))

// WM_SIZE_HINTS, by section 4.1.2.3 of the ICCCM. Hosts that embed through suil size their window by it.
std::array<int32_t, 18> sizeHints(Size size, Size smallest) {
  constexpr int32_t kHasSize = 8, kHasMinimum = 16;
  return {kHasSize | kHasMinimum, 0, 0, size.width, size.height, smallest.width, smallest.height};
}

}  // namespace

struct Frame::Connection {
  xcb_connection_t* const server = XCB(connect)(nullptr, nullptr);

  Connection() {
    if (!XCB(connection_has_error)(server)) return;
    XCB(disconnect)(server);
    throw std::runtime_error("there is no X11 display");
  }
  // The server destroys a connection's windows with it.
  ~Connection() { XCB(disconnect)(server); }
};

Frame::Frame(uintptr_t parent, Size pixels, Size smallest)
    : x_(std::make_unique<Connection>()), window_(XCB(generate_id)(x_->server)), size_(pixels) {
  xcb_connection_t* const server = x_->server;
  const xcb_window_t root = XCB(setup_roots_iterator)(XCB(get_setup)(server)).data->root;
  const uint32_t black = 0, watched = XCB_EVENT_MASK_STRUCTURE_NOTIFY, attributes[] = {black, watched};
  XCB(create_window)
  (server, XCB_COPY_FROM_PARENT, window_, parent ? xcb_window_t(parent) : root, 0, 0, uint16_t(pixels.width),
   uint16_t(pixels.height), 0, XCB_WINDOW_CLASS_INPUT_OUTPUT, XCB_COPY_FROM_PARENT,
   XCB_CW_BACK_PIXEL | XCB_CW_EVENT_MASK, attributes);
  const auto hints = sizeHints(pixels, smallest);
  XCB(change_property)
  (server, XCB_PROP_MODE_REPLACE, window_, XCB_ATOM_WM_NORMAL_HINTS, XCB_ATOM_WM_SIZE_HINTS, 32, hints.size(),
   hints.data());
  if (parent) XCB(change_window_attributes)(server, xcb_window_t(parent), XCB_CW_EVENT_MASK, &watched);
  XCB(map_window)(server, window_);
  // The host and the editor have connections of their own, so the window must exist before they hear of it.
  auto* geometry = XCB(get_geometry_reply)(server, XCB(get_geometry)(server, window_), nullptr);
  if (!geometry) throw std::runtime_error("the host's window is not on the X11 display");
  std::free(geometry);
}

Frame::~Frame() = default;

std::optional<Size> Frame::takeResize() {
  const Size before = size_;
  while (xcb_generic_event_t* event = XCB(poll_for_event)(x_->server)) {
    if (event->response_type == XCB_CONFIGURE_NOTIFY) {
      const auto& change = *reinterpret_cast<xcb_configure_notify_event_t*>(event);
      const uint32_t size[] = {change.width, change.height};
      if (change.window == window_) {
        size_ = {change.width, change.height};
      } else {
        XCB(configure_window)(x_->server, window_, XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT, size);
        XCB(flush)(x_->server);
      }
    }
    std::free(event);
  }
  return size_ == before ? std::nullopt : std::optional(size_);
}

}  // namespace bantam::lv2
