#include "platform/windows/window.h"
#include "vst3/system.h"

namespace bantam::vst3 {
namespace {

// The timer of a window that is never seen. The host's message loop runs it, and it ends with the window.
class WindowTimer final : public Timer {
 public:
  WindowTimer(uint32_t intervalMs, std::function<void()> tick)
      : window_(HWND_MESSAGE, 0, [tick = std::move(tick)](UINT message, WPARAM, LPARAM) -> std::optional<LRESULT> {
          if (message != WM_TIMER) return {};
          tick();
          return 0;
        }) {
    if (!SetTimer(window_.handle(), 1, intervalMs, nullptr)) throw os::failure("cannot start a timer");
  }

 private:
  os::Window window_;
};

}  // namespace

const FIDString kPlatformType = kPlatformTypeHWND;

std::unique_ptr<Timer> startTimer(IPlugFrame*, uint32_t intervalMs, std::function<void()> tick) {
  return std::make_unique<WindowTimer>(intervalMs, std::move(tick));
}

}  // namespace bantam::vst3
