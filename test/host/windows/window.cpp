#include "platform/windows/window.h"

#include "system.h"

namespace host {
namespace {

class TopWindow final : public Window {
 public:
  explicit TopWindow(bool onScreen)
      : window_(onScreen ? nullptr : HWND_MESSAGE, WS_POPUP | WS_CLIPCHILDREN | (onScreen ? WS_VISIBLE : 0),
                [this](UINT message, WPARAM key, LPARAM) {
                  if (message == WM_KEYDOWN) keys_.push_back(key == VK_SPACE ? "space" : std::to_string(key));
                  return std::nullopt;
                }) {}

  FIDString type() const override { return kPlatformTypeHWND; }
  void* handle() const override { return window_.handle(); }
  void offer(Query&) override {}
  void resize(int width, int height) override { MoveWindow(window_.handle(), 0, 0, width, height, TRUE); }

  void pump(const std::function<void(const std::string&)>& onKey) override {
    for (MSG message; PeekMessageW(&message, nullptr, 0, 0, PM_REMOVE);) DispatchMessageW(&message);
    for (const std::string& key : keys_) onKey(key);
    keys_.clear();
  }

 private:
  std::vector<std::string> keys_;
  bantam::os::Window window_;
};

}  // namespace

std::unique_ptr<Window> createWindow(int width, int height, bool onScreen) {
  auto window = std::make_unique<TopWindow>(onScreen);
  window->resize(width, height);
  return window;
}

}  // namespace host
