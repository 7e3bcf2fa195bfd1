// Stands in for Edge. It adds its command line to browser.txt beside itself. Then it stays, or fails if there is a file
// named `fail` there.
#include <fstream>

#include "platform/os.h"
#include "platform/windows/win32.h"

int main() {
  using namespace bantam::os;
  const std::filesystem::path folder = modulePath().parent_path();
  std::ofstream(folder / "browser.txt", std::ios::app | std::ios::binary) << toNarrow(GetCommandLineW()) << '\n';
  if (std::filesystem::exists(folder / "fail")) return 1;
  Sleep(INFINITE);
}
