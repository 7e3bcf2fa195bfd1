// What the test host needs of an operating system.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "pluginterfaces/base/ipluginbase.h"
#include "pluginterfaces/gui/iplugview.h"
#include "vst3/unknown.h"

namespace host {

using namespace bantam::vst3;

// Loads the module of a .vst3 folder, and unloads it again.
class Module {
 public:
  explicit Module(const std::string& bundle);
  ~Module();
  IPtr<IPluginFactory> factory;

 private:
  void* handle_;
};

// What the calling thread has done between the two calls, and may not do in real time. -1 where it cannot be counted.
struct Offences {
  int64_t allocations;
  int64_t locks;
};
void startWatching();
Offences stopWatching();

// A top-level window for a plugin's view.
class Window {
 public:
  virtual ~Window() = default;
  virtual FIDString type() const = 0;
  virtual void* handle() const = 0;
  virtual void resize(int width, int height) = 0;
  // What the system adds to IPlugFrame.
  virtual void offer(Query& query) = 0;
  // Runs the timers that are due, and reports the name of each key that was pressed in the window.
  virtual void pump(const std::function<void(const std::string&)>& onKey) = 0;
};

// Without `onScreen` it needs no display, and its handle is no real one.
std::unique_ptr<Window> createWindow(int width, int height, bool onScreen);

}  // namespace host
