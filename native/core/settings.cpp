#include "core/settings.h"

#include <cmath>

#include "core/parameters.h"

namespace bantam {

static_assert(std::atomic<double>::is_always_lock_free);

Settings::Settings() {
  for (uint32_t slot = 0; slot < kSlotCount; slot++) set(slot, kDefaults[slot]);
}

double Settings::fromHost(uint32_t slot, double normalised) const {
  constexpr double kRounding = 2e-7;
  const double present = get(slot);
  const bool moved = std::fabs(normalised - toNormalised(kParameters[slot], present)) > kRounding;
  return moved ? fromNormalised(kParameters[slot], normalised) : present;
}

uint32_t Settings::latencyFrames(double rateHz) const {
  return uint32_t(rateHz * kLatencyMs[size_t(get(slotOf("latency")))] / 1000);
}

State Settings::state() const {
  const std::lock_guard lock(mutex_);
  State state = rest_;
  for (uint32_t slot = 0; slot < kParameterCount; slot++) state.values[slot] = get(slot);
  return state;
}

void Settings::restore(const State& state) {
  const std::lock_guard lock(mutex_);
  const std::optional<Size> editor = state.editor ? state.editor : rest_.editor;
  rest_ = state;
  rest_.editor = editor;
  revision_++;
  for (uint32_t slot = 0; slot < kParameterCount; slot++) set(slot, state.values[slot]);
}

void Settings::setDocument(std::string State::*document, std::string json) {
  const std::lock_guard lock(mutex_);
  rest_.*document = std::move(json);
  revision_++;
}

void Settings::setProfile(uint32_t revision, std::span<const double> profile) {
  for (uint32_t n = 0; n < profile.size(); n++) set(kParameterCount + n, profile[n]);
  profileRevision_ = revision;
}

std::optional<Size> Settings::editorSize() const {
  const std::lock_guard lock(mutex_);
  return rest_.editor;
}

void Settings::setEditorSize(Size size) {
  const std::lock_guard lock(mutex_);
  rest_.editor = size;
}

}  // namespace bantam
