// The conversions of dsp/parameters/values.ts, for hosts that ask while no engine runs. [thread-safe]
#pragma once

#include <optional>
#include <string>

#include "table.generated.h"

namespace bantam {

// For constants: an id that is not in the table does not compile.
consteval uint32_t slotOf(std::string_view id) {
  uint32_t slot = 0;
  while (kParameters[slot].id != id) slot++;
  return slot;
}

// These four are real-time.
std::optional<uint32_t> findSlot(uint32_t hostId);
double toNormalised(const Parameter& parameter, double value);
double fromNormalised(const Parameter& parameter, double normalised);
// The nearest value that the parameter can take.
double constrain(const Parameter& parameter, double value);

// Without the unit, which hosts add themselves.
std::string toText(const Parameter& parameter, double value);
std::string withUnit(const Parameter& parameter, std::string text);
// A number may still lie outside the range.
std::optional<double> fromText(const Parameter& parameter, std::string_view text);

}  // namespace bantam
