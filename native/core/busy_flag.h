#pragma once

#include <atomic>
#include <chrono>
#include <thread>

namespace bantam {

// For std::unique_lock. It guards what the audio thread uses: that thread only ever tries it, and so never waits.
class BusyFlag {
 public:
  // [thread-safe & real-time]
  bool try_lock() { return !busy_.test_and_set(std::memory_order_acquire); }
  void unlock() { busy_.clear(std::memory_order_release); }

  // [thread-safe]
  void lock() {
    while (!try_lock()) std::this_thread::sleep_for(std::chrono::microseconds(200));
  }

 private:
  std::atomic_flag busy_;
};

}  // namespace bantam
