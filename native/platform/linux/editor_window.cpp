// The editor's window is a program of its own, because a host may hold another version of GTK, and may not crash with
// it. A window program takes the parent's X11 id as its argument, and then these lines:
//   size WIDTH HEIGHT SCALE ZOOM
//   show URL
//   browse                          the panel only: open the page in the user's browser
// It says "ready" once the web view has loaded the page, "zoom ZOOM" for the user's choice, and "open" for a click on
// the panel's button.
#include <atomic>

#include "core/app_window.h"
#include "core/channel.h"
#include "core/log.h"

namespace bantam::os {
namespace {

constexpr const char* kWebView = "bantam-window";
// It offers the page in a browser instead.
constexpr const char* kPanel = "bantam-panel";
// After this many losses of a window, the panel takes over from the web view. After twice as many, nothing does.
constexpr int kMaxLosses = 3;

class ProgramWindow final : public EditorWindow {
 public:
  ProgramWindow(uintptr_t parent, std::filesystem::path runtime) : parent_(parent), runtime_(std::move(runtime)) {
    start();
  }

  void show(const std::string& url) override {
    send(Message("show") << (url_ = url));
    if (app_.isOpen()) app_.open(url);
  }

  void resize(int width, int height, double scale, double zoom) override {
    send(size_.emplace("size") << width << height << scale << zoom);
  }

  std::optional<double> takeZoom() override {
    const double zoom = zoom_.exchange(0);
    return zoom > 0 ? std::optional(zoom) : std::nullopt;
  }

  void idle() override {
    if ((clicked_.exchange(false) && !app_.open(url_)) || app_.takeFailure()) send(Message("browse"));
    if (!ended_) return;
    losses_ = ready_ || losses_ >= kMaxLosses ? losses_ + 1 : kMaxLosses;
    start();
  }

 private:
  void start() {
    channel_.reset();
    ready_ = ended_ = false;
    if (losses_ >= 2 * kMaxLosses) return;
    Launch launch;
    launch.program = runtime_ / (losses_ < kMaxLosses ? kWebView : kPanel);
    launch.arguments = {std::to_string(parent_)};
    // A host that brings its own GTK points these at its own files. The scale is the host's to say.
    launch.hiddenVariables = {"LD_",         "GTK_PATH",           "GTK_MODULES",  "GTK_EXE_",
                              "GTK_DATA_",   "GTK_IM_MODULE_FILE", "GDK_PIXBUF",   "GIO_MODULE_DIR",
                              "FONTCONFIG_", "GDK_SCALE",          "GDK_DPI_SCALE"};
    launch.onExit = [this](const std::string&) { ended_ = true; };
    try {
      channel_.emplace("editor's window", std::move(launch), [this](std::string_view line) { receive(Words(line)); });
    } catch (const std::exception& error) {
      log(error.what());
      ended_ = true;
    }
    if (size_) send(*size_);
    if (!url_.empty()) send(Message("show") << url_);
  }

  // On the channel's thread.
  void receive(Words words) {
    const std::string_view name = words.word();
    if (name == "ready") ready_ = true;
    if (name == "open") clicked_ = true;
    if (name == "zoom") zoom_ = words.number().value_or(0);
  }

  void send(const Message& message) {
    if (channel_) channel_->send(message);
  }

  const uintptr_t parent_;
  const std::filesystem::path runtime_;
  std::optional<Message> size_;
  std::string url_;
  int losses_ = 0;
  std::atomic<bool> ready_ = false, ended_ = false, clicked_ = false;
  std::atomic<double> zoom_ = 0;
  AppWindow app_;
  std::optional<Channel> channel_;
};

}  // namespace

std::optional<WindowSize> fixedEditorSize() { return {}; }

std::unique_ptr<EditorWindow> openEditorWindow(uintptr_t parent, const std::filesystem::path& runtime) {
  return std::make_unique<ProgramWindow>(parent, runtime);
}

}  // namespace bantam::os
