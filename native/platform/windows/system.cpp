#include "platform/os.h"
#include "platform/windows/win32.h"

// After windows.h, which it needs.
#include <avrt.h>

namespace bantam::os {

// Windows does not tell whether MMCSS schedules a thread, and lets any thread join. So every live block counts.
int32_t threadPriority() { return 1; }

void releaseFreedMemory() { HeapCompact(GetProcessHeap(), 0); }

bool setThreadPriority(int32_t priority) {
  thread_local HANDLE task = nullptr;
  if (priority == 0) {
    if (task) AvRevertMmThreadCharacteristics(task);
    task = nullptr;
    return SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_NORMAL);
  }
  DWORD index = 0;
  if (!task) task = AvSetMmThreadCharacteristicsW(L"Pro Audio", &index);
  // The service may be off, or have as many threads as it takes.
  return task || SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_TIME_CRITICAL);
}

std::filesystem::path modulePath() {
  std::wstring path(UNICODE_STRING_MAX_CHARS, 0);
  path.resize(GetModuleFileNameW(thisModule(), path.data(), DWORD(path.size())));
  return path;
}

std::string programName(std::string_view name) { return std::string(name) + ".exe"; }

std::filesystem::path logFolder() {
  const std::filesystem::path data = environmentVariable(L"LOCALAPPDATA");
  return data.empty() ? data : data / "bantam";
}

}  // namespace bantam::os
