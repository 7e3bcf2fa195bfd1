#include "system.h"

#include "platform/windows/win32.h"

namespace host {
namespace {

namespace os = bantam::os;

template <class Function>
Function* find(void* module, const char* name) {
  const FARPROC symbol = module ? GetProcAddress(HMODULE(module), name) : nullptr;
  if (!symbol) throw os::failure(name);
  return reinterpret_cast<Function*>(reinterpret_cast<void*>(symbol));
}

// Wine sets LOCALAPPDATA itself, so a test names its own folder in another variable.
const bool kRedirected =
    SetEnvironmentVariableW(L"LOCALAPPDATA", os::environmentVariable(L"HOST_LOCALAPPDATA").c_str());

}  // namespace

Module::Module(const std::string& bundle)
    : handle_(LoadLibraryW(os::toWide(bundle + R"(\Contents\x86_64-win\Bantam.vst3)").c_str())) {
  if (!find<bool()>(handle_, "InitDll")()) throw std::runtime_error("InitDll failed");
  factory = owned(find<IPluginFactory*()>(handle_, "GetPluginFactory")());
}

Module::~Module() {
  factory = nullptr;
  find<bool()>(handle_, "ExitDll")();
  FreeLibrary(HMODULE(handle_));
}

// A DLL's calls to its own allocator and locks cannot be taken over.
void startWatching() {}
Offences stopWatching() { return {-1, -1}; }

}  // namespace host
