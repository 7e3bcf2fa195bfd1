#pragma once

#include <algorithm>

#include "core/fallback.h"
#include "core/link.h"
#include "core/settings.h"

namespace bantam {

// A host's automation within one block, in the order of its frames.
class Automation {
 public:
  // Takes the next change, if it comes before `endFrame`.
  virtual std::optional<Change> next(uint32_t endFrame) = 0;

 protected:
  ~Automation() = default;
};

template <class Sample>
struct Block {
  // A null input is silent, and a null output is skipped. An output may be any of the inputs.
  std::array<const Sample*, kMaxChannels> input{};
  std::array<Sample*, kMaxChannels> output{};
  uint32_t frames = 0;
  // The host is not bound to real time, so no block may be left out. This may differ from block to block.
  bool offline = false;
  Automation* automation = nullptr;

  void silence(uint32_t offset, uint32_t length) const {
    for (Sample* channel : output) {
      if (channel) std::fill_n(channel + offset, length, 0);
    }
  }
};

// The audio thread's work during one activation. All but the constructor is real-time.
class Player {
 public:
  Player(Format format, Settings& settings, Link& link);

  // With `reset` the block starts from silence, with no smoothing. False if an offline block could not be rendered. Its
  // output is then silent.
  template <class Sample>
  bool process(const Block<Sample>& block, bool reset);

 private:
  void begin(bool offline, bool reset);
  void readValues(uint32_t firstSlot);
  uint32_t readChanges(Automation* automation, uint32_t offset, uint32_t frames);
  bool borrowLink();
  bool playLive(uint32_t frames);
  bool playOffline(uint32_t frames);
  bool awaitEngine();
  bool catchUp(int64_t end);
  bool send(int64_t start, uint32_t frames, std::span<const Change> changes);
  Fallback::Source fallbackSource() const;

  const Format format_;
  Settings& settings_;
  Link& link_;
  History history_;
  Fallback fallback_;
  bool offline_ = false;
  // Whether the engine has heard all the audio so far.
  bool inStep_ = false;
  uint32_t lending_ = 0;
  uint32_t blocks_ = 0;
  int32_t priority_ = 0;
  // The values at the start of the chunk, and those that the engine has.
  std::array<double, kSlotCount> values_{}, sent_{};
  // The chunk's automation. A request also needs room to set every slot.
  std::array<Change, kMaxChanges - kSlotCount> changes_{};
  size_t changeCount_ = 0;
};

}  // namespace bantam
