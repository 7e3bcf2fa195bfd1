#pragma once

#include <atomic>

#include "platform/os.h"

namespace bantam {

// The editor's page as a window of its own, with no tabs or address bar, where it cannot be embedded. It is Chromium's
// `--app`, which Chrome and Edge have too. The window closes with this object. [main-thread]
class AppWindow {
 public:
  ~AppWindow() { close(); }

  // Replaces a window that is open. False if there is no such browser, or it has failed before.
  bool open(const std::string& url);
  bool isOpen() const { return process_ && !ended_; }
  // True once, if the browser has ended without showing the page.
  bool takeFailure();

 private:
  void close();

  std::filesystem::path profile_;
  std::atomic<bool> ended_ = false, failed_ = false;
  std::unique_ptr<os::Process> process_;
};

}  // namespace bantam
