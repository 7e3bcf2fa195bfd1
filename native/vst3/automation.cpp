#include "vst3/automation.h"

#include <algorithm>
#include <cmath>

#include "core/parameters.h"

namespace bantam::vst3 {

bool Queues::Cursor::advance() {
  while (nextPoint < points) {
    if (queue->getPoint(nextPoint++, frame, normalised) == kResultOk && !std::isnan(normalised)) return true;
  }
  return false;
}

Queues::Queues(IParameterChanges* changes, Settings& settings) : settings_(settings) {
  const int32 queues = changes ? changes->getParameterCount() : 0;
  for (int32 index = 0; index < queues && count_ < cursors_.size(); index++) {
    IParamValueQueue* queue = changes->getParameterData(index);
    const std::optional<uint32_t> slot = queue ? findSlot(queue->getParameterId()) : std::nullopt;
    if (!slot) continue;
    cursors_[count_] = {queue, *slot, queue->getPointCount(), 0, 0, 0};
    if (cursors_[count_].advance()) count_++;
  }
}

std::optional<Change> Queues::next(uint32_t endFrame) {
  if (count_ == 0) return {};
  Cursor& first = *std::ranges::min_element(std::span(cursors_.data(), count_), {}, &Cursor::frame);
  const auto frame = uint32_t(std::max<int32>(0, first.frame));
  if (frame >= endFrame) return {};
  const Change change{frame, first.slot, settings_.fromHost(first.slot, first.normalised)};
  if (!first.advance()) first = cursors_[--count_];
  return change;
}

void Queues::flush() {
  while (const std::optional<Change> change = next(UINT32_MAX)) settings_.set(change->slot, change->value);
}

}  // namespace bantam::vst3
