#pragma once

#include <array>
#include <vector>

#include "core/link.h"

namespace bantam {

// The recent input. All but the constructor is real-time.
class History {
 public:
  History(uint32_t channels, size_t minFrames);

  // The frames written since `clear`. A position counts from there.
  int64_t end() const { return end_; }
  void clear() { end_ = 0; }
  // Silence before position 0.
  double at(uint32_t channel, int64_t position) const {
    return position < 0 ? 0 : samples_[channel * length_ + (size_t(position) & (length_ - 1))];
  }
  // A null channel is silent. NaN and infinity become silence, as they do in the chain.
  template <class Sample>
  void write(const Sample* const* input, uint32_t offset, uint32_t frames);

 private:
  const uint32_t channels_;
  const size_t length_;
  std::vector<double> samples_;
  int64_t end_ = 0;
};

// What plays while the engine cannot, and the way there and back. All of it is real-time.
class Fallback {
 public:
  // The input, `delayFrames` late, times `gain`.
  struct Source {
    uint32_t delayFrames = 0;
    double gain = 1;
    bool operator==(const Source&) const = default;
  };

  Fallback(Format format, const History& history);

  // Whether the engine is heard alone.
  bool isIdle() const { return returnFrames_ == 0 && declickFrames_ == 0; }
  // The engine is heard alone from the next frame on.
  void cutToEngine() { returnFrames_ = declickFrames_ = 0; }
  // The engine starts anew, so it plays unheard until it has filled and settled, and then fades in.
  void restartEngine(uint32_t latencyFrames);
  // Gives the output for the newest `frames` frames of the history. `engine` is null if there is none. A null channel
  // of the output is skipped.
  template <class Sample>
  void mix(const Exchange* engine, Source source, Sample* const* output, uint32_t offset, uint32_t frames);

 private:
  double engineShare(uint32_t framesAhead) const;
  double blend(uint32_t channel, int64_t position, double engine, double share) const;

  const uint32_t channels_;
  const History& history_;
  const uint32_t settleLength_, fadeLength_, declickLength_;
  Source source_;
  // The frames until the engine is heard alone, and until a step has been smoothed away.
  uint32_t returnFrames_ = 0;
  uint32_t declickFrames_ = 0;
  double lastShare_ = 1;
  std::array<double, kMaxChannels> lastEngine_{}, lastOutput_{}, step_{};
};

}  // namespace bantam
