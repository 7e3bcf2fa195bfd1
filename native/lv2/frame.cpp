#include "lv2/frame.h"

#include <array>
#include <cstdlib>

namespace bantam::lv2 {
namespace {

// WM_SIZE_HINTS, by section 4.1.2.3 of the ICCCM. Hosts that embed through suil size their window by it.
std::array<int32_t, 18> sizeHints(Size size, Size smallest) {
  constexpr int32_t kHasSize = 8, kHasMinimum = 16;
  return {kHasSize | kHasMinimum, 0, 0, size.width, size.height, smallest.width, smallest.height};
}

}  // namespace

Frame::Frame(uintptr_t parent, Size pixels, Size smallest) : window_(XCB(generate_id)(x_.server)), size_(pixels) {
  xcb_connection_t* const server = x_.server;
  const uint32_t black = 0, watched = XCB_EVENT_MASK_STRUCTURE_NOTIFY, attributes[] = {black, watched};
  XCB(create_window)
  (server, XCB_COPY_FROM_PARENT, window_, parent ? xcb_window_t(parent) : x_.root(), 0, 0, uint16_t(pixels.width),
   uint16_t(pixels.height), 0, XCB_WINDOW_CLASS_INPUT_OUTPUT, XCB_COPY_FROM_PARENT,
   XCB_CW_BACK_PIXEL | XCB_CW_EVENT_MASK, attributes);
  setHints(pixels, smallest);
  if (parent) XCB(change_window_attributes)(server, xcb_window_t(parent), XCB_CW_EVENT_MASK, &watched);
  XCB(map_window)(server, window_);
  // The host and the editor have connections of their own, so the window must exist before they hear of it.
  auto* geometry = XCB(get_geometry_reply)(server, XCB(get_geometry)(server, window_), nullptr);
  if (!geometry) throw std::runtime_error("the host's window is not on the X11 display");
  std::free(geometry);
}

void Frame::setHints(Size pixels, Size smallest) {
  const auto hints = sizeHints(pixels, smallest);
  XCB(change_property)
  (x_.server, XCB_PROP_MODE_REPLACE, window_, XCB_ATOM_WM_NORMAL_HINTS, XCB_ATOM_WM_SIZE_HINTS, 32, hints.size(),
   hints.data());
}

void Frame::resize(Size pixels) {
  const uint32_t size[] = {uint32_t(pixels.width), uint32_t(pixels.height)};
  XCB(configure_window)(x_.server, window_, XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT, size);
  XCB(flush)(x_.server);
}

std::optional<Size> Frame::takeResize() {
  const Size before = size_;
  while (xcb_generic_event_t* event = XCB(poll_for_event)(x_.server)) {
    if (event->response_type == XCB_CONFIGURE_NOTIFY) {
      const auto& change = *reinterpret_cast<xcb_configure_notify_event_t*>(event);
      if (change.window == window_) {
        size_ = {change.width, change.height};
      } else {
        resize({change.width, change.height});
      }
    }
    std::free(event);
  }
  return size_ == before ? std::nullopt : std::optional(size_);
}

}  // namespace bantam::lv2
