#include "lv2/profile_ports.h"

#include <algorithm>
#include <cmath>

namespace bantam::lv2 {

void ProfilePorts::read(const Ports& indices, std::span<const std::atomic<void*>> ports, Settings& settings) {
  const auto valueOf = [&](uint32_t index) -> double {
    const auto* port = static_cast<const float*>(ports[index].load());
    return port && !std::isnan(*port) ? *port : 0;
  };
  const auto when = [](bool used, double value) { return used ? std::optional(value) : std::nullopt; };
  for (size_t n = 0; n < std::size(kBoxPlaces); n++) {
    const double value = valueOf(indices.box[n]);
    standIn(kBoxPlaces[n], when(value > 0, std::min(value, kBoxMaxima[n])), settings);
  }
  const double kind = std::round(valueOf(indices.curveKind));
  for (size_t n = 0; n < std::size(kCurveFlagPlaces); n++) {
    const bool used = kind == double(n + 1);
    if (!used && !overrides_[kCurveFlagPlaces[n]]) continue;
    standIn(kCurveFlagPlaces[n], when(used, 1), settings);
    for (uint32_t point = 0; point < std::size(indices.curve); point++) {
      const double levelDb = std::clamp(valueOf(indices.curve[point]), -kCurveLimitDb, kCurveLimitDb);
      standIn(kCurveLevelPlaces[n] + point, when(used, levelDb), settings);
    }
  }
}

void ProfilePorts::standIn(uint32_t place, std::optional<double> value, Settings& settings) {
  std::optional<Override>& held = overrides_[place];
  if (!value && !held) return;
  const uint32_t slot = kParameterCount + place;
  const double present = settings.get(slot);
  const double ofPreset = held && held->value == present ? held->displaced : present;
  held = value ? std::optional(Override{*value, ofPreset}) : std::nullopt;
  settings.set(slot, value.value_or(ofPreset));
}

}  // namespace bantam::lv2
