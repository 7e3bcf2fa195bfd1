#include <dlfcn.h>
#include <malloc.h>
#include <sched.h>
#include <sys/resource.h>

#include <cstdlib>

#include "platform/os.h"

namespace bantam::os {
namespace {

// Found as the module loads, because a host may load it by a relative path and then change its folder.
// Links are followed now too: after an update they lead to another release, whose runtime may not fit this module.
const std::filesystem::path kModulePath = [] {
  Dl_info info{};
  dladdr(&kModulePath, &info);
  std::error_code ignored;
  const std::filesystem::path path = std::filesystem::absolute(info.dli_fname ? info.dli_fname : "", ignored);
  // A module that is itself a link still belongs to the bundle around it.
  return std::filesystem::weakly_canonical(path.parent_path(), ignored) / path.filename();
}();

bool schedule(int policy, int priority) {
  const sched_param parameters{priority};
  return sched_setscheduler(0, policy | SCHED_RESET_ON_FORK, &parameters) == 0;
}

}  // namespace

// pthread_getschedparam takes a lock, and does not see a priority that rtkit gave.
int32_t threadPriority() {
  sched_param parameters{};
  return sched_getparam(0, &parameters) == 0 ? parameters.sched_priority : 0;
}

void releaseFreedMemory() { malloc_trim(0); }

bool setThreadPriority(int32_t priority) {
  if (schedule(priority > 0 ? SCHED_FIFO : SCHED_OTHER, priority)) return true;
  rlimit limit{};
  getrlimit(RLIMIT_RTPRIO, &limit);
  return limit.rlim_cur > 0 && limit.rlim_cur < rlim_t(priority) && schedule(SCHED_FIFO, int(limit.rlim_cur));
}

std::filesystem::path modulePath() { return kModulePath; }

std::string programName(std::string_view name) { return std::string(name); }

std::filesystem::path logFolder() {
  const char* state = std::getenv("XDG_STATE_HOME");
  if (state && *state == '/') return std::filesystem::path(state) / "bantam";
  const char* home = std::getenv("HOME");
  return home && *home == '/' ? std::filesystem::path(home) / ".local/state/bantam" : std::filesystem::path();
}

}  // namespace bantam::os
