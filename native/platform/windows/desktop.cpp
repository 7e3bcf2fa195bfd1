// What the user's desktop has and is set to.
#include "platform/os.h"
#include "platform/windows/win32.h"

namespace bantam::os {

// A host that does not know of scaling is told 96, and Windows then stretches its windows.
double displayScale() { return GetDpiForSystem() / double(USER_DEFAULT_SCREEN_DPI); }

// Edge comes with Windows 10 and later.
std::filesystem::path findAppBrowser() {
  for (const wchar_t* browser :
       {LR"(Microsoft\Edge\Application\msedge.exe)", LR"(Google\Chrome\Application\chrome.exe)"}) {
    for (const wchar_t* variable : {L"ProgramFiles(x86)", L"ProgramFiles", L"LOCALAPPDATA"}) {
      const std::filesystem::path program = std::filesystem::path(environmentVariable(variable)) / browser;
      if (program.is_absolute() && GetFileAttributesW(program.c_str()) != INVALID_FILE_ATTRIBUTES) return program;
    }
  }
  return {};
}

}  // namespace bantam::os
