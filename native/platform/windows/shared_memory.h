#pragma once

#include <array>

#include "platform/os.h"
#include "platform/windows/win32.h"

namespace bantam::os {

// What a child must inherit for the memory's key to mean something to it.
std::array<HANDLE, 3> handlesOf(const SharedMemory& memory);

}  // namespace bantam::os
