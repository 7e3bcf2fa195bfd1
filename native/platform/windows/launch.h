#pragma once

#include <array>

#include "platform/os.h"
#include "platform/windows/win32.h"

namespace bantam::os {

struct Child {
  // Closing it kills the child. Windows closes it when this process ends, however that comes about.
  Handle job;
  Handle process;
};

// Starts a child with this standard input, output and error. `flags` add to those for CreateProcess, and `limits` to
// the job's. The callbacks of `launch` are not used.
Child launchInJob(const Launch& launch, const std::array<HANDLE, 3>& streams, DWORD flags, DWORD limits);

// Waits for the child's end.
DWORD exitStatus(const Child& child);

}  // namespace bantam::os
