#include "vst3/automation.h"

#include <algorithm>
#include <cmath>

#include "core/parameters.h"

namespace bantam::vst3 {

bool Queues::Cursor::advance() {
  const int32 last = frame;
  while (nextPoint < points) {
    if (queue->getPoint(nextPoint++, frame, normalised) != kResultOk || std::isnan(normalised)) continue;
    frame = std::clamp(frame, std::max(last, 0), INT32_MAX - 1);
    start = uint32_t(kParameters[slot].kind == Kind::number ? std::min(last + 1, frame) : frame);
    return true;
  }
  return false;
}

Queues::Queues(IParameterChanges* changes, int32 blockFrames, Settings& settings)
    : settings_(settings), blockFrames_(blockFrames) {
  const int32 queues = changes ? changes->getParameterCount() : 0;
  for (int32 index = 0; index < queues && count_ < cursors_.size(); index++) {
    IParamValueQueue* queue = changes->getParameterData(index);
    const std::optional<uint32_t> slot = queue ? findSlot(queue->getParameterId()) : std::nullopt;
    if (!slot) continue;
    cursors_[count_] = {queue, *slot, queue->getPointCount()};
    if (cursors_[count_].advance()) count_++;
  }
}

// A line of one frame is a jump, which needs smoothing, unless it is part of a ramp that is given frame by frame. JUCE
// and others send every change as a jump at the block's start.
uint32_t Queues::rampFramesOf(const Cursor& cursor) const {
  constexpr double kMaxStepOfRamp = 2e-4;
  const uint32_t frames = uint32_t(cursor.frame) + 1 - cursor.start;
  if (frames > 1) return frames;
  const Parameter& parameter = kParameters[cursor.slot];
  const double step = std::fabs(cursor.normalised - toNormalised(parameter, settings_.get(cursor.slot)));
  return step < kMaxStepOfRamp && (cursor.points > 1 || blockFrames_ == 1);
}

std::optional<Change> Queues::next(uint32_t endFrame) {
  if (count_ == 0) return {};
  Cursor& first = *std::ranges::min_element(std::span(cursors_.data(), count_), {}, &Cursor::start);
  if (first.start >= endFrame) return {};
  const Change change{first.start, first.slot, settings_.fromHost(first.slot, first.normalised), rampFramesOf(first)};
  if (!first.advance()) first = cursors_[--count_];
  return change;
}

void Queues::flush() {
  while (const std::optional<Change> change = next(UINT32_MAX)) settings_.set(change->slot, change->value);
}

}  // namespace bantam::vst3
