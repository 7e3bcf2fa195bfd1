#include "system.h"

#include <dlfcn.h>

#include <stdexcept>

namespace host {
namespace {

template <class Function>
Function* find(void* module, const char* name) {
  void* symbol = module ? dlsym(module, name) : nullptr;
  if (!symbol) throw std::runtime_error(dlerror());
  return reinterpret_cast<Function*>(symbol);
}

}  // namespace

Module::Module(const std::string& bundle)
    : handle_(dlopen((bundle + "/Contents/x86_64-linux/Bantam.so").c_str(), RTLD_NOW | RTLD_LOCAL)) {
  if (!find<bool(void*)>(handle_, "ModuleEntry")(handle_)) throw std::runtime_error("ModuleEntry failed");
  factory = owned(find<IPluginFactory*()>(handle_, "GetPluginFactory")());
}

Module::~Module() {
  factory = nullptr;
  find<bool()>(handle_, "ModuleExit")();
  dlclose(handle_);
}

}  // namespace host
