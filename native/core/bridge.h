// The memory that the shim shares with the engine's addon.
#pragma once

#include <atomic>

#include "exchange.generated.h"

namespace bantam {

// The shim fills the exchange, counts `request` up and signals. The engine owns the exchange from then until it has set
// `reply` to the same number, and signalled back. A signal only wakes the other side, which then compares the numbers.
struct Bridge {
  std::atomic<uint32_t> request;
  std::atomic<uint32_t> reply;
  // For os::setThreadPriority, before the request is served.
  int32_t priority;
  Exchange exchange;
};

}  // namespace bantam
