#pragma once

#include <functional>
#include <optional>

#include "platform/windows/win32.h"

namespace bantam::os {

// A window of the calling thread. Its class goes with the last of them, so that the module can be unloaded.
class Window {
 public:
  // Gives nothing for a message that it leaves to Windows. It may destroy the Window.
  using Handler = std::function<std::optional<LRESULT>(UINT message, WPARAM, LPARAM)>;

  Window(HWND parent, DWORD style, Handler handler);
  Window(const Window&) = delete;
  ~Window();

  // Null once the window has been destroyed with its parent.
  HWND handle() const { return handle_; }

 private:
  static LRESULT CALLBACK receive(HWND handle, UINT message, WPARAM first, LPARAM second);

  const Handler handler_;
  HWND handle_ = nullptr;
};

}  // namespace bantam::os
