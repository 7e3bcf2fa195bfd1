// Makes a plugin's calls in random order from two threads at once, as no host should and some do.
#pragma once

#include <atomic>
#include <functional>
#include <random>
#include <thread>
#include <vector>

namespace host {

using Random = std::mt19937;

struct Call {
  // How often each of the two threads makes it, beside its other calls.
  double mainWeight, audioWeight;
  std::function<void(Random&)> make;
};

// The main thread makes `count` calls, and the audio thread goes on until it has. The seed decides each thread's
// order; how the two interleave is up to the system.
inline void shuffle(const std::vector<Call>& calls, uint32_t seed, int count) {
  std::atomic<int> left = count;
  const auto work = [&](double Call::*weight, uint32_t ownSeed, int cost) {
    std::vector<double> weights;
    for (const Call& call : calls) weights.push_back(call.*weight);
    std::discrete_distribution<size_t> pick(weights.begin(), weights.end());
    for (Random random(ownSeed); left > 0; left -= cost) {
      calls[pick(random)].make(random);
      std::this_thread::sleep_for(std::chrono::microseconds(random() % (cost ? 4000 : 200)));
    }
  };
  std::thread audio(work, &Call::audioWeight, ~seed, 0);
  work(&Call::mainWeight, seed, 1);
  audio.join();
}

}  // namespace host
