#include "core/fallback.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace bantam {
namespace {

constexpr double kSettleSeconds = 0.1;
constexpr double kFadeSeconds = 0.04;
constexpr double kDeclickSeconds = 0.01;

// Falls from 1 to 0, level at both ends, as `left` counts down from `length`.
double fading(uint32_t left, uint32_t length) {
  const double x = std::min(1.0, double(left) / length);
  return x * x * (3 - 2 * x);
}

uint32_t countDown(uint32_t left, uint32_t frames) { return left - std::min(left, frames); }

}  // namespace

History::History(uint32_t channels, size_t minFrames)
    : channels_(channels), length_(std::bit_ceil(minFrames)), samples_(channels * length_) {}

template <class Sample>
void History::write(const Sample* const* input, uint32_t offset, uint32_t frames) {
  for (uint32_t channel = 0; channel < channels_; channel++) {
    double* ring = &samples_[channel * length_];
    for (uint32_t n = 0; n < frames; n++) {
      const Sample sample = input[channel] ? input[channel][offset + n] : 0;
      ring[size_t(end_ + n) & (length_ - 1)] = std::isfinite(sample) ? sample : 0;
    }
  }
  end_ += frames;
}

Fallback::Fallback(Format format, const History& history)
    : channels_(format.channels),
      history_(history),
      settleLength_(uint32_t(format.rateHz * kSettleSeconds)),
      fadeLength_(uint32_t(format.rateHz * kFadeSeconds)),
      declickLength_(uint32_t(format.rateHz * kDeclickSeconds)) {}

void Fallback::restartEngine(uint32_t latencyFrames) { returnFrames_ = latencyFrames + settleLength_ + fadeLength_; }

double Fallback::engineShare(uint32_t framesAhead) const {
  return 1 - fading(countDown(returnFrames_, framesAhead), fadeLength_);
}

double Fallback::blend(uint32_t channel, int64_t position, double engine, double share) const {
  return share * engine + (1 - share) * source_.gain * history_.at(channel, position - source_.delayFrames);
}

template <class Sample>
void Fallback::mix(const Exchange* engine, Source source, Sample* const* output, uint32_t offset, uint32_t frames) {
  const int64_t start = history_.end() - frames;
  if (!engine) restartEngine(source.delayFrames);
  // A lost engine leaves nothing to fade out. So the step from the last sample to the new audio is added, and fades.
  const bool steps = engineShare(0) < lastShare_ || (source != source_ && lastShare_ < 1);
  source_ = source;
  if (steps && start > 0) {
    declickFrames_ = declickLength_;
    for (uint32_t channel = 0; channel < channels_; channel++) {
      step_[channel] = lastOutput_[channel] - blend(channel, start - 1, lastEngine_[channel], engineShare(0));
    }
  }

  for (uint32_t channel = 0; channel < channels_; channel++) {
    if (!output[channel]) continue;
    Sample* to = output[channel] + offset;
    const double* from = engine ? engine->audio + channel * kChunkFrames : nullptr;
    if (from && isIdle()) {
      std::copy_n(from, frames, to);
    } else {
      for (uint32_t n = 0; n < frames; n++) {
        const double sound = blend(channel, start + n, from ? from[n] : 0, from ? engineShare(n) : 0);
        to[n] = Sample(sound + step_[channel] * fading(countDown(declickFrames_, n), declickLength_));
      }
    }
    lastEngine_[channel] = from ? from[frames - 1] : 0;
    lastOutput_[channel] = to[frames - 1];
  }
  if (engine) returnFrames_ = countDown(returnFrames_, frames);
  declickFrames_ = countDown(declickFrames_, frames);
  lastShare_ = engineShare(0);
}

template void History::write(const float* const*, uint32_t, uint32_t);
template void History::write(const double* const*, uint32_t, uint32_t);
template void Fallback::mix(const Exchange*, Source, float* const*, uint32_t, uint32_t);
template void Fallback::mix(const Exchange*, Source, double* const*, uint32_t, uint32_t);

}  // namespace bantam
