#include "platform/windows/window.h"

namespace bantam::os {
namespace {

// A class belongs to its module, so two copies of the plugin do not share this.
constexpr const wchar_t* kClassName = L"Bantam";

}  // namespace

Window::Window(HWND parent, DWORD style, Handler handler) : handler_(std::move(handler)) {
  WNDCLASSW kind{};
  kind.lpfnWndProc = receive;
  kind.hInstance = thisModule();
  kind.hCursor = LoadCursorW(nullptr, IDC_ARROW);
  kind.lpszClassName = kClassName;
  RegisterClassW(&kind);
  handle_ = CreateWindowExW(0, kClassName, kClassName, style, 0, 0, 1, 1, parent, nullptr, thisModule(), nullptr);
  if (!handle_) throw failure("cannot create a window");
  SetWindowLongPtrW(handle_, GWLP_USERDATA, LONG_PTR(this));
}

Window::~Window() {
  if (handle_) {
    SetWindowLongPtrW(handle_, GWLP_USERDATA, 0);
    DestroyWindow(handle_);
  }
  // Windows refuses this while the class has windows.
  UnregisterClassW(kClassName, thisModule());
}

LRESULT Window::receive(HWND handle, UINT message, WPARAM first, LPARAM second) {
  if (auto* window = reinterpret_cast<Window*>(GetWindowLongPtrW(handle, GWLP_USERDATA))) {
    if (message == WM_NCDESTROY) window->handle_ = nullptr;
    const Handler handler = window->handler_;
    if (const std::optional<LRESULT> result = handler(message, first, second)) return *result;
  }
  return DefWindowProcW(handle, message, first, second);
}

}  // namespace bantam::os
