#include "core/player.h"

#include <algorithm>
#include <thread>

#include "core/parameters.h"

namespace bantam {
namespace {

using namespace std::chrono_literals;

// A live host waits 100 ms at most; the rest is for waking up late.
constexpr auto kLivePatience = 80ms;
constexpr auto kOfflinePatience = 5s;
// The engines that one offline chunk may use up.
constexpr int kOfflineAttempts = 3;
// Catching up starts at a multiple of this, so that the chain's quanta and most hops fall where they did before.
constexpr int64_t kCatchUpGridFrames = 2048 * 3 * 5;
// Hosts change a thread's priority, and move plugins between threads.
constexpr uint32_t kBlocksPerPriorityCheck = 64;

bool isAudition(uint32_t slot) { return slot < kParameterCount && kParameters[slot].role == Role::audition; }

}  // namespace

Player::Player(Format format, Settings& settings, Link& link)
    : format_(format),
      settings_(settings),
      link_(link),
      history_(format.channels, size_t(tailFrames(format.rateHz) + kCatchUpGridFrames + kChunkFrames)),
      fallback_(format, history_) {}

template <class Sample>
bool Player::process(const Block<Sample>& block, bool reset) {
  begin(block.offline, reset);
  bool whole = true;
  for (uint32_t offset = 0, frames; offset < block.frames; offset += frames) {
    readValues(0);
    frames = readChanges(block.automation, offset, std::min(block.frames - offset, kChunkFrames));
    if (frames == 0) continue;
    history_.write(block.input.data(), offset, frames);
    const bool played = offline_ ? playOffline(frames) : playLive(frames);
    if (played || !offline_) {
      fallback_.mix(played ? &link_.exchange() : nullptr, fallbackSource(), block.output.data(), offset, frames);
    } else {
      whole = false;
      block.silence(offset, frames);
    }
    if (played) link_.giveBack(true);
    inStep_ = played;
  }
  return whole;
}

template bool Player::process(const Block<float>&, bool);
template bool Player::process(const Block<double>&, bool);

void Player::begin(bool offline, bool reset) {
  if (reset) {
    history_.clear();
    fallback_.cutToEngine();
    inStep_ = false;
  }
  if (offline != offline_) blocks_ = 0;
  if (offline && !offline_) {
    // What is on its way through the chain must be rendered again, if it is not fit for an export.
    for (uint32_t slot = 0; slot < kParameterCount; slot++)
      inStep_ &= !isAudition(slot) || sent_[slot] == kDefaults[slot];
    inStep_ &= fallback_.isIdle();
  }
  offline_ = offline;
  // An offline engine hardly sleeps, and rtkit kills a real-time thread that runs for 200 ms.
  if (blocks_++ % kBlocksPerPriorityCheck == 0) priority_ = offline ? 0 : os::threadPriority();
}

void Player::readValues(uint32_t firstSlot) {
  for (uint32_t slot = firstSlot; slot < kSlotCount; slot++) {
    values_[slot] = offline_ && isAudition(slot) ? kDefaults[slot] : settings_.get(slot);
  }
}

// Gives the chunk's length, which is less than `frames` if there are more changes than one request holds.
uint32_t Player::readChanges(Automation* automation, uint32_t offset, uint32_t frames) {
  for (changeCount_ = 0; automation;) {
    const std::optional<Change> change = automation->next(offset + frames);
    if (!change) break;
    settings_.set(change->slot, change->value);
    if (offline_ && isAudition(change->slot)) continue;
    const uint32_t earliest = changeCount_ > 0 ? offset + changes_[changeCount_ - 1].frame : offset;
    const uint32_t frame = std::max(change->frame, earliest) - offset;
    changes_[changeCount_++] = {frame, change->slot, change->value, change->rampFrames};
    if (changeCount_ == changes_.size()) return frame;
  }
  return frames;
}

bool Player::borrowLink() {
  if (!isSupported(format_.rateHz) || !link_.borrow()) return false;
  inStep_ &= lending_ == link_.lending();
  lending_ = link_.lending();
  return true;
}

// This and playOffline keep the link borrowed when they succeed, because the output is in its memory.
bool Player::playLive(uint32_t frames) {
  if (!borrowLink()) return false;
  const int64_t start = history_.end() - frames;
  if (!inStep_ && start > 0) fallback_.restartEngine(settings_.latencyFrames(format_.rateHz));
  if (send(start, frames, {changes_.data(), changeCount_})) return true;
  link_.giveBack(false);
  return false;
}

bool Player::playOffline(uint32_t frames) {
  const int64_t start = history_.end() - frames;
  for (int attempt = 0; attempt < kOfflineAttempts && awaitEngine(); attempt++) {
    readValues(kParameterCount);
    if ((inStep_ || catchUp(start)) && send(start, frames, {changes_.data(), changeCount_})) {
      fallback_.cutToEngine();
      return true;
    }
    link_.giveBack(false);
  }
  return false;
}

// Borrows the link once there is an engine, and the preset's loudspeaker is known.
bool Player::awaitEngine() {
  for (auto since = os::Clock::now(); !(settings_.profileIsCurrent() && borrowLink());) {
    if (!isSupported(format_.rateHz) || link_.isHopeless()) return false;
    if (!link_.isLent()) since = os::Clock::now();
    if (os::Clock::now() - since > kOfflinePatience) link_.lose();
    std::this_thread::sleep_for(1ms);
  }
  return true;
}

// Plays a new engine the last of the input, so that an export has no gap where the old one was lost.
bool Player::catchUp(int64_t end) {
  const int64_t first =
      std::max<int64_t>(0, end - tailFrames(format_.rateHz)) / kCatchUpGridFrames * kCatchUpGridFrames;
  for (int64_t start = first; start < end; start += kChunkFrames) {
    if (!send(start, uint32_t(std::min<int64_t>(end - start, kChunkFrames)), {})) return false;
  }
  return true;
}

bool Player::send(int64_t start, uint32_t frames, std::span<const Change> changes) {
  for (uint32_t slot = 0; slot < kSlotCount; slot++) {
    if (!inStep_ || sent_[slot] != values_[slot]) link_.addChange({0, slot, sent_[slot] = values_[slot]});
  }
  for (const Change& change : changes) {
    link_.addChange(change);
    sent_[change.slot] = change.value;
  }
  Exchange& exchange = link_.exchange();
  exchange.frames = int32_t(frames);
  for (uint32_t channel = 0; channel < format_.channels; channel++) {
    for (uint32_t n = 0; n < frames; n++) exchange.audio[channel * kChunkFrames + n] = history_.at(channel, start + n);
  }
  const Command command = inStep_ ? Command::process : Command::restart;
  return inStep_ = link_.call(command, priority_, offline_ ? kOfflinePatience : kLivePatience);
}

Fallback::Source Player::fallbackSource() const {
  const auto isOn = [&](uint32_t slot) { return settings_.get(slot) != 0; };
  // Unmodulated audio at full level is not what an ultrasonic emitter's amplifier was set up for.
  constexpr uint32_t kModulation = slotOf("pal.modulation");
  static_assert(kParameters[kModulation].choices[0] == "none");
  const bool carrier = isOn(slotOf("pal.on")) && isOn(kModulation) && !isOn(slotOf("bypass"));
  return {settings_.latencyFrames(format_.rateHz), carrier ? 0.0 : 1.0};
}

}  // namespace bantam
