// A Linux host insists on these two. The module has nothing to set up.
#include "pluginterfaces/base/fplatform.h"

extern "C" {
// [main-thread]
SMTG_EXPORT_SYMBOL bool ModuleEntry(void*) { return true; }
SMTG_EXPORT_SYMBOL bool ModuleExit() { return true; }
}
