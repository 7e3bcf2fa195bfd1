#pragma once

#include <array>
#include <atomic>
#include <bitset>
#include <string>

#include "table.generated.h"

namespace bantam::lv2 {

// A session or preset of the first release has no values for the ports that came later. The host leaves them as they
// are, and a plugin cannot write its own inputs. So such a port is ignored, and the state's value holds, until the port
// moves. [thread-safe]
class HeldPorts {
 public:
  using Slots = std::bitset<kParameterCount>;

  HeldPorts() { hold({}); }

  // Holds these, and releases all others.
  void hold(Slots slots);
  // The editor has set a parameter. JUCE takes the value into the port only with a block, so a state that is saved
  // before then holds the port.
  void noteEdit(uint32_t slot);
  // Those that are held, if they have changed by `hold` since the last call.
  Slots takeNew() { return isNew_.exchange(false) ? slots() : Slots(); }
  // [real-time] A port is released when it moves from the value it first shows, or agrees with the setting.
  bool ignores(uint32_t slot, double ofPort, double setting);

  // The parameters' ids with spaces between them. The host saves the stale ports again, so this is saved beside them.
  std::string text() const;
  static Slots fromText(std::string_view text);

 private:
  Slots slots() const;

  // The port's value while it is held.
  std::array<std::atomic<double>, kParameterCount> stale_;
  std::atomic<bool> isNew_ = false;
};

}  // namespace bantam::lv2
