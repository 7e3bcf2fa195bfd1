// All that Bantam asks of an operating system. A folder beside this file supplies it for one system.
// Text is UTF-8. "Real-time" marks what takes no lock and allocates nothing. What can fail throws std::runtime_error.
#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bantam::os {

using Clock = std::chrono::steady_clock;

// An auto-reset event: it wakes one waiting thread. A signal that nobody waits for is kept for the next wait. Any
// thread; real-time.
class Event {
 public:
  virtual ~Event() = default;
  virtual void signal() = 0;
  // False if the deadline came first. Clock::time_point::max() never comes.
  virtual bool wait(Clock::time_point deadline) = 0;
};

// An event for the threads of one process.
std::unique_ptr<Event> createLocalEvent();

// Zeroed memory and two events that the shim shares with one engine after another.
class SharedMemory {
 public:
  virtual ~SharedMemory() = default;
  virtual void* data() = 0;
  virtual Event& requestEvent() = 0;
  virtual Event& replyEvent() = 0;
  // What an engine that was launched with this memory passes to openSharedMemory.
  virtual std::string key() const = 0;
};

std::unique_ptr<SharedMemory> createSharedMemory(size_t bytes);
std::unique_ptr<SharedMemory> openSharedMemory(const std::string& key, size_t bytes);

struct Launch {
  std::filesystem::path program;
  std::vector<std::string> arguments;
  // Where the child starts. If this is empty, in the present working folder.
  std::filesystem::path folder;
  // The child gets the host's environment without the variables whose names begin with one of these.
  std::vector<std::string_view> hiddenVariables;
  SharedMemory* memory = nullptr;
  // These two are called on a thread of the Process, and never after its destructor has returned. `onOutput` gets the
  // child's standard output and error, in pieces of any length; `onExit` gets words such as "exited with status 1".
  std::function<void(std::string_view)> onOutput;
  std::function<void(const std::string&)> onExit;
};

// A child at normal priority, with no console, that inherits nothing but what Launch names. It cannot outlive the
// host, even if it is frozen and the host is killed. The destructor kills it and waits until it is gone.
class Process {
 public:
  virtual ~Process() = default;
  // Queues bytes for the child's standard input. Any thread; never waits for the child.
  virtual void write(std::string_view bytes) = 0;
};

std::unique_ptr<Process> startProcess(Launch launch);

// The calling thread's real-time priority in the system's own terms, or 0 if it has none. Real-time.
int32_t threadPriority();
// Gives the calling thread what threadPriority gave another, or as near as is allowed. False if none is. Real-time.
bool setThreadPriority(int32_t priority);

// Gives the system back the memory that this process has freed.
void releaseFreedMemory();

// The file of the plugin that this code is linked into.
std::filesystem::path modulePath();
// The file name of a program: "node" may be "node.exe".
std::string programName(std::string_view name);
// Where this user's logs of Bantam belong. It may not exist yet. Empty if there is no such place.
std::filesystem::path logFolder();

// The editor's page inside a window of the host. Sizes are in the screen's pixels. [main-thread]
class EditorWindow {
 public:
  virtual ~EditorWindow() = default;
  // Shows the page at `url`, which changes when the engine restarts.
  virtual void show(const std::string& url) = 0;
  // For a window that stands in for the page. Empty while no preset has been loaded.
  virtual void showPresetName(const std::string&) {}
  // `scale` is the number of the screen's pixels to one CSS pixel. It includes the user's `zoom`.
  virtual void resize(int width, int height, double scale, double zoom) = 0;
  // The zoom that the user has chosen in the page since the last call.
  virtual std::optional<double> takeZoom() { return {}; }
  // Called about 60 times a second.
  virtual void idle() = 0;
};

// The number of the screen's pixels to one CSS pixel, by the desktop's settings.
double displayScale();
// A browser that takes Chromium's `--app`, or an empty path.
std::filesystem::path findAppBrowser();

struct WindowSize {
  int width, height;
};
// In CSS pixels, where the window never holds the page itself.
std::optional<WindowSize> fixedEditorSize();

// `parent` is the system's handle of the host's window. `resize` is called before anything else.
std::unique_ptr<EditorWindow> openEditorWindow(uintptr_t parent, const std::filesystem::path& runtime);

}  // namespace bantam::os
