#include "core/log.h"

#include <cstdio>
#include <ctime>
#include <fstream>
#include <mutex>

#include "platform/os.h"

namespace bantam {
namespace {

constexpr uintmax_t kMaxLogBytes = 1 << 20;

void append(const std::filesystem::path& folder, std::string_view message) {
  const std::filesystem::path file = folder / "plugin.log";
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (std::filesystem::file_size(file, error) > kMaxLogBytes && !error) {
    std::filesystem::rename(file, folder / "plugin.old.log", error);
  }
  const std::time_t now = std::time(nullptr);
  char stamp[32];
  std::strftime(stamp, sizeof stamp, "%Y-%m-%dT%H:%M:%SZ ", std::gmtime(&now));
  std::ofstream(file, std::ios::app) << stamp << message << '\n';
}

}  // namespace

void log(std::string_view message) noexcept {
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  std::fprintf(stderr, "Bantam: %.*s\n", int(message.size()), message.data());
  if (const std::filesystem::path folder = os::logFolder(); !folder.empty()) append(folder, message);
}

}  // namespace bantam
