#pragma once

#include "platform/os.h"

namespace bantam::os {

// Where a child finds the memory that it was launched with.
constexpr int kChildMemoryDescriptor = 3;

int descriptorOf(SharedMemory& memory);

}  // namespace bantam::os
