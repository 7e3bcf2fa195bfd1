#include "core/link.h"

#include <thread>

namespace bantam {

Link::Link(os::Event& supervisor)
    : supervisor_(supervisor),
      memory_(os::createSharedMemory(sizeof(Bridge))),
      bridge_(*static_cast<Bridge*>(memory_->data())) {}

void Link::addChange(const Change& change) {
  Exchange& to = exchange();
  const uint32_t index = uint32_t(to.changeCount++) % kMaxChanges;
  to.changeFrames[index] = int32_t(change.frame);
  to.changeSlots[index] = int32_t(change.slot);
  to.changeValues[index] = change.value;
  to.changeRamps[index] = int32_t(change.rampFrames);
}

bool Link::call(Command command, int32_t priority, os::Clock::duration patience) {
  exchange().command = int32_t(command);
  bridge_.priority = priority;
  bridge_.request++;
  memory_->requestEvent().signal();
  return awaitReply(patience);
}

bool Link::awaitReply(os::Clock::duration patience) {
  const auto deadline = os::Clock::now() + patience;
  while (bridge_.reply != bridge_.request && !lost_ && memory_->replyEvent().wait(deadline)) continue;
  if (bridge_.reply != bridge_.request) return false;
  exchange().changeCount = 0;
  return true;
}

bool Link::borrow() {
  State lent = State::lent;
  return !lost_ && state_.compare_exchange_strong(lent, State::borrowed);
}

void Link::giveBack(bool answered) {
  if (answered) played_.store(true, std::memory_order_relaxed);
  state_ = answered ? State::lent : State::stalled;
  if (!answered) supervisor_.signal();
}

void Link::lend() {
  lending_++;
  hopeless_ = false;
  state_ = State::lent;
}

void Link::reclaim() {
  for (;; std::this_thread::sleep_for(std::chrono::milliseconds(1))) {
    State seen = state_;
    if (seen != State::borrowed && state_.compare_exchange_strong(seen, State::held)) return;
  }
}

void Link::clear() {
  bridge_.reply = bridge_.request.load();
  exchange().changeCount = 0;
  played_ = lost_ = false;
}

void Link::lose() {
  lost_ = true;
  memory_->replyEvent().signal();
  supervisor_.signal();
}

}  // namespace bantam
