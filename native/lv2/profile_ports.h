#pragma once

#include <array>
#include <atomic>
#include <optional>
#include <span>

#include "core/settings.h"
#include "lv2.generated.h"

namespace bantam::lv2 {

// The hidden ports that describe a loudspeaker, for a host that cannot restore state. While one is in use, it stands in
// for the preset's value.
class ProfilePorts {
 public:
  // [audio-thread & real-time] Each new engine writes the preset's loudspeaker into the same slots, so this is due at
  // every block.
  void read(const Ports& indices, std::span<const std::atomic<void*>> ports, Settings& settings);

 private:
  // Without a value, the preset's own returns.
  void standIn(uint32_t place, std::optional<double> value, Settings& settings);

  struct Override {
    double value, displaced;
  };
  std::array<std::optional<Override>, kSlotCount - kParameterCount> overrides_;
};

}  // namespace bantam::lv2
