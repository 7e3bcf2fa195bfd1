// The memory that the shim shares with the engine's addon.
#pragma once

#include <atomic>

#include "exchange.generated.h"

namespace bantam {

// The shim fills the exchange, counts `request` up and rings. The engine owns the exchange from then until it has set
// `reply` to the same number, and rung back. A ring only says "look": the numbers decide.
struct Bridge {
  std::atomic<uint32_t> request;
  std::atomic<uint32_t> reply;
  // For os::setThreadPriority, before the request is served.
  int32_t priority;
  Exchange exchange;
};

}  // namespace bantam
