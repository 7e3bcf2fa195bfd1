#include "lv2/held_ports.h"

#include <cfloat>
#include <cmath>

#include "core/channel.h"

namespace bantam::lv2 {
namespace {

// No parameter has these values.
constexpr double kReleased = INFINITY, kNotReadYet = -INFINITY, kEdited = DBL_MAX;

}  // namespace

void HeldPorts::hold(Slots slots) {
  for (uint32_t slot = 0; slot < kParameterCount; slot++) stale_[slot] = slots[slot] ? kNotReadYet : kReleased;
  isNew_ = true;
}

void HeldPorts::noteEdit(uint32_t slot) {
  double released = kReleased;
  stale_[slot].compare_exchange_strong(released, kEdited);
}

bool HeldPorts::ignores(uint32_t slot, double ofPort, double setting) {
  double stale = stale_[slot];
  const bool held = (stale == kNotReadYet || stale == ofPort) && ofPort != setting;
  stale_[slot].compare_exchange_strong(stale, held ? ofPort : kReleased);
  return held;
}

HeldPorts::Slots HeldPorts::slots() const {
  Slots slots;
  for (uint32_t slot = 0; slot < kParameterCount; slot++) slots[slot] = stale_[slot] != kReleased;
  return slots;
}

std::string HeldPorts::text() const {
  const Slots held = slots();
  std::string text;
  for (uint32_t slot = 0; slot < kParameterCount; slot++) {
    if (held[slot]) text.append(text.empty() ? "" : " ").append(kParameters[slot].id);
  }
  return text;
}

HeldPorts::Slots HeldPorts::fromText(std::string_view text) {
  Slots slots;
  Words words(text);
  for (std::string_view id; !(id = words.word()).empty();) {
    for (uint32_t slot = 0; slot < kParameterCount; slot++) {
      if (kParameters[slot].id == id) slots.set(slot);
    }
  }
  return slots;
}

}  // namespace bantam::lv2
