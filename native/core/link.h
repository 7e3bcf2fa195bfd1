#pragma once

#include <atomic>

#include "core/bridge.h"
#include "platform/os.h"

namespace bantam {

struct Format {
  double rateHz;
  uint32_t channels;
  bool operator==(const Format&) const = default;
};

struct Change {
  uint32_t frame;
  uint32_t slot;
  double value;
  // The length of a straight line to the value. With 0, the parameter's own smoothing takes it there.
  uint32_t rampFrames = 0;
};

// The shim's end of the bridge. The supervisor holds it while there is no fit engine, and otherwise lends it to the
// audio thread. All but the constructor and `reclaim` is real-time.
class Link {
 public:
  explicit Link(os::Event& supervisor);

  os::SharedMemory& memory() { return *memory_; }

  // For whoever holds the link.
  Exchange& exchange() { return bridge_.exchange; }
  void addChange(const Change& change);
  // Hands the exchange to the engine, and waits for it. False if the engine is late or lost.
  bool call(Command command, int32_t priority, os::Clock::duration patience);
  bool awaitReply(os::Clock::duration patience);

  // The audio thread.
  bool borrow();
  // After a call that failed, the link goes back to the supervisor.
  void giveBack(bool answered);
  // Counts the lendings. When it moves, the engine has missed some audio.
  uint32_t lending() const { return lending_; }
  bool isLent() const { return state_ == State::lent && !lost_; }
  // Whether engines have failed so often that waiting for the next is pointless.
  bool isHopeless() const { return hopeless_; }

  // The supervisor.
  void lend();
  // Waits until the audio thread has finished its block.
  void reclaim();
  // Forgets the last engine, which must be gone.
  void clear();
  bool isStalled() const { return state_ == State::stalled; }
  bool isLost() const { return lost_; }
  bool hasPlayed() const { return played_; }
  void giveUp() { hopeless_ = true; }

  // Any thread. Ends every wait for this engine, and has the supervisor replace it.
  void lose();

 private:
  enum class State { held, lent, borrowed, stalled };

  os::Event& supervisor_;
  const std::unique_ptr<os::SharedMemory> memory_;
  Bridge& bridge_;
  std::atomic<State> state_ = State::held;
  std::atomic<uint32_t> lending_ = 0;
  std::atomic<bool> lost_ = false;
  std::atomic<bool> played_ = false;
  std::atomic<bool> hopeless_ = false;
};

}  // namespace bantam
