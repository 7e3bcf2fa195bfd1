#include <map>
#include <stdexcept>

#include "platform/os.h"
#include "system.h"

// Last, because its macros break other headers.
#include <X11/Xlib.h>

namespace host {
namespace {

using bantam::os::Clock;

class XWindow final : public Window, public Counted<Linux::IRunLoop> {
 public:
  XWindow(int width, int height, bool onScreen) {
    if (!onScreen) return;
    display_ = XOpenDisplay(nullptr);
    if (!display_) throw std::runtime_error("there is no display");
    window_ = XCreateSimpleWindow(display_, DefaultRootWindow(display_), 0, 0, width, height, 0, 0, 0xff00ff);
    XSelectInput(display_, window_, KeyPressMask);
    XMapWindow(display_, window_);
    XSync(display_, False);
  }

  ~XWindow() override {
    if (display_) XCloseDisplay(display_);
  }

  FIDString type() const override { return kPlatformTypeX11EmbedWindowID; }
  void* handle() const override { return reinterpret_cast<void*>(window_); }
  void offer(Query& query) override { query.offer<Linux::IRunLoop>(Linux::IRunLoop_iid, this); }

  void resize(int width, int height) override {
    if (display_) XResizeWindow(display_, window_, width, height);
  }

  void pump(const std::function<void(const std::string&)>& onKey) override {
    for (auto& [handler, timer] : timers_) {
      if (Clock::now() < timer.due) continue;
      timer.due = Clock::now() + timer.interval;
      handler->onTimer();
    }
    for (XEvent event; display_ && XPending(display_);) {
      XNextEvent(display_, &event);
      if (event.type == KeyPress) onKey(XKeysymToString(XLookupKeysym(&event.xkey, 0)));
    }
  }

  tresult PLUGIN_API queryInterface(const TUID, void**) override { return kNoInterface; }
  tresult PLUGIN_API registerEventHandler(Linux::IEventHandler*, int) override { return kNotImplemented; }
  tresult PLUGIN_API unregisterEventHandler(Linux::IEventHandler*) override { return kNotImplemented; }
  tresult PLUGIN_API unregisterTimer(Linux::ITimerHandler* handler) override {
    return resultOf(timers_.erase(handler));
  }
  tresult PLUGIN_API registerTimer(Linux::ITimerHandler* handler, Linux::TimerInterval ms) override {
    timers_[handler] = {std::chrono::milliseconds(ms), Clock::now()};
    return kResultOk;
  }

 private:
  struct Timer {
    Clock::duration interval;
    Clock::time_point due;
  };

  Display* display_ = nullptr;
  ::Window window_ = 1;
  std::map<Linux::ITimerHandler*, Timer> timers_;
};

}  // namespace

std::unique_ptr<Window> createWindow(int width, int height, bool onScreen) {
  return std::make_unique<XWindow>(width, height, onScreen);
}

}  // namespace host
