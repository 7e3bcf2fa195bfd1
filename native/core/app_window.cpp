#include "core/app_window.h"

#include <thread>

#include "core/channel.h"
#include "core/log.h"
#include "table.generated.h"

namespace bantam {
namespace {

using namespace std::chrono_literals;

// A browser that ends this soon has not shown the page, and neither has one that ends badly while it starts.
constexpr auto kShortestUse = 2s, kLongestStart = 20s;
constexpr int kTitleBarHeight = 40;

// With the user's own profile, a browser that is running would take the window over, and it could not be closed.
std::filesystem::path createProfile() {
  // Not std::random_device, which would need glibc 2.36.
  const std::string name = "bantam-editor-" + std::to_string(os::Clock::now().time_since_epoch().count());
  const auto folder = std::filesystem::temp_directory_path() / name;
  if (!std::filesystem::create_directory(folder)) throw std::runtime_error(toUtf8(folder) + " exists already");
  std::filesystem::permissions(folder, std::filesystem::perms::owner_all);
  return folder;
}

}  // namespace

bool AppWindow::open(const std::string& url) {
  close();
  os::Launch launch;
  launch.program = os::findAppBrowser();
  if (failed_ || launch.program.empty()) return false;
  launch.folder = launch.program.parent_path();
  launch.hiddenVariables = {"LD_", "GTK_PATH", "GTK_MODULES", "FONTCONFIG_"};
  launch.onOutput = [](std::string_view) {};
  launch.onExit = [this, started = os::Clock::now()](const std::string& how) {
    failed_ = os::Clock::now() - started < (how == "exited with status 0" ? kShortestUse : kLongestStart);
    if (failed_) log("the editor's browser " + how);
    ended_ = true;
  };
  try {
    profile_ = createProfile();
    launch.arguments = {"--app=" + url, "--user-data-dir=" + toUtf8(profile_),
                        "--window-size=" + std::to_string(kDefaultEditor.width) + "," +
                            std::to_string(kDefaultEditor.height + kTitleBarHeight),
                        "--no-first-run", "--no-default-browser-check", "--disable-sync", "--disable-extensions",
                        "--disable-background-networking", "--disable-component-update", "--password-store=basic",
                        // A proxy must never see the token.
                        "--no-proxy-server",
                        // Without these two, the process that is started may hand over to another and end.
                        "--edge-skip-compat-layer-relaunch", "--do-not-de-elevate"};
    ended_ = false;
    process_ = os::startProcess(std::move(launch));
  } catch (const std::exception& error) {
    log(error.what());
    failed_ = true;
  }
  return process_ != nullptr;
}

bool AppWindow::takeFailure() {
  if (!process_ || !ended_) return false;
  close();
  return failed_;
}

void AppWindow::close() {
  process_.reset();
  // The browser's helpers may write or hold files for a moment longer.
  std::error_code error;
  for (int attempt = 0; attempt < 10 && !profile_.empty(); attempt++, std::this_thread::sleep_for(20ms)) {
    std::filesystem::remove_all(profile_, error);
    if (!error) break;
  }
  profile_.clear();
}

}  // namespace bantam
