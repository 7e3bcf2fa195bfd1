#pragma once

#include <atomic>
#include <mutex>
#include <span>

#include "core/state.h"

namespace bantam {

inline bool isSupported(double rateHz) { return rateHz >= kMinRateHz && rateHz <= kMaxRateHz; }
inline uint32_t tailFrames(double rateHz) { return uint32_t(rateHz * kTailMs / 1000); }

// The one true copy of what an instance is set to. An engine only ever holds a copy, so losing one loses nothing.
// Any thread may call anything; the audio thread keeps to what is marked real-time.
class Settings {
 public:
  Settings();

  // Real-time. The slots are the parameters', and then the loudspeaker's profile.
  double get(uint32_t slot) const { return values_[slot].load(std::memory_order_relaxed); }
  // Real-time. The value must be one that the slot can take.
  void set(uint32_t slot, double value) { values_[slot].store(value, std::memory_order_relaxed); }
  // Real-time. What a host's 0 to 1 stands for. That is the present value if the two differ only by the rounding of a
  // host that keeps single precision, so that a host's echo does not turn 300 Hz into 299.99998 Hz.
  double fromHost(uint32_t slot, double normalised) const;
  // Real-time.
  uint32_t latencyFrames(double rateHz) const;

  State state() const;
  void restore(const State& state);

  // Counts the changes to the state's documents: the preset and the editor's memory.
  uint32_t revision() const { return revision_; }
  void setDocument(std::string State::*document, std::string json);
  // Only an engine can turn a preset's loudspeaker into the numbers of a profile.
  void setProfile(uint32_t revision, std::span<const double> profile);
  // Real-time. Whether the profile is that of the present preset.
  bool profileIsCurrent() const { return profileRevision_ == revision_; }

  std::optional<Size> editorSize() const;
  void setEditorSize(Size size);

 private:
  std::array<std::atomic<double>, kSlotCount> values_;
  std::atomic<uint32_t> revision_ = 1;
  std::atomic<uint32_t> profileRevision_ = 0;
  mutable std::mutex mutex_;
  // All but the values.
  State rest_;
};

}  // namespace bantam
