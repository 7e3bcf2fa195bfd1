// bantam.exe: runs the command's script with the bundle's Node. A batch file would mangle names with % or &.
#include <cstdio>

#include "platform/windows/launch.h"

// Has the C runtime expand *.wav, which Windows' shells leave to each program.
int _dowildcard = -1;

namespace bantam::os {
namespace {

// The bundle may still be beside this program, or in the VST3 folder of this user or of all.
std::filesystem::path findRuntime() {
  const std::filesystem::path folders[] = {modulePath().parent_path(),
                                           environmentVariable(L"LOCALAPPDATA") + LR"(\Programs\Common\VST3)",
                                           environmentVariable(L"CommonProgramFiles") + LR"(\VST3)"};
  std::string tried;
  for (const std::filesystem::path& folder : folders) {
    const std::filesystem::path runtime = folder / LR"(Bantam.vst3\Contents\Resources\runtime)";
    if (GetFileAttributesW(runtime.c_str()) != INVALID_FILE_ATTRIBUTES) return runtime;
    tried += "\n  " + toNarrow(folder.native());
  }
  throw std::runtime_error("the command needs Bantam.vst3 in one of these folders:" + tried);
}

int run(int count, wchar_t** arguments) {
  const std::filesystem::path runtime = findRuntime();
  Launch launch;
  launch.program = runtime / programName("node");
  launch.arguments = {toNarrow((runtime / LR"(command\dist\bantam.js)").native())};
  for (int n = 1; n < count; n++) launch.arguments.push_back(toNarrow(arguments[n]));
  // Node gets Ctrl+C too, and must have the time to clear up.
  SetConsoleCtrlHandler([](DWORD) { return TRUE; }, TRUE);
  const std::array streams{GetStdHandle(STD_INPUT_HANDLE), GetStdHandle(STD_OUTPUT_HANDLE),
                           GetStdHandle(STD_ERROR_HANDLE)};
  // A browser that the command opens may outlive it.
  return int(exitStatus(launchInJob(launch, streams, 0, JOB_OBJECT_LIMIT_SILENT_BREAKAWAY_OK)));
}

}  // namespace
}  // namespace bantam::os

int wmain(int count, wchar_t** arguments) {
  try {
    return bantam::os::run(count, arguments);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "bantam: %s\n", error.what());
    return 1;
  }
}
