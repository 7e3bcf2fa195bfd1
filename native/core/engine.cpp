#include "core/engine.h"

#include <thread>
#include <utility>

#include "core/log.h"

namespace bantam {
namespace {

using namespace std::chrono_literals;

// A start takes under a second, but a cold disk and a session of many instances may stretch that a long way.
constexpr auto kStartPatience = 20s;

os::Launch launchOf(const std::filesystem::path& runtime, Link& link) {
  os::Launch launch;
  launch.program = runtime / os::programName("node");
  launch.arguments.assign(std::begin(kNodeFlags), std::end(kNodeFlags));
  // The warm-up compiles on these threads. V8 uses four at most, and each costs memory.
  launch.arguments.push_back(std::thread::hardware_concurrency() < 4 ? "--v8-pool-size=2" : "--v8-pool-size=4");
  launch.arguments.insert(launch.arguments.end(),
                          {toUtf8(runtime / "engine.mjs"), link.memory().key(), std::string(kFingerprint)});
  // These would configure Node, or have it load libraries that were meant for the host.
  launch.hiddenVariables = {"NODE_", "UV_", "OPENSSL_", "LD_"};
  launch.memory = &link.memory();
  launch.onExit = [&link](const std::string&) { link.lose(); };
  return launch;
}

}  // namespace

Engine::Engine(const std::filesystem::path& runtime, Settings& settings, Link& link,
               std::function<void(std::string_view)> forEditor)
    : settings_(settings),
      link_(link),
      forEditor_(std::move(forEditor)),
      channel_("engine", launchOf(runtime, link), [this](std::string_view line) { receive(line); }) {}

bool Engine::prepare(Format format, bool warmUp) {
  format_.reset();
  link_.exchange().warmingUp = 0;
  link_.exchange().rateHz = format.rateHz;
  link_.exchange().channels = int32_t(format.channels);
  const auto deadline = os::Clock::now() + kStartPatience;
  const bool prepared = link_.call(warmUp ? Command::prepare : Command::prepareCold, 0, kStartPatience);
  // The first block should have its loudspeaker, too.
  while (prepared && !link_.isLost() && os::Clock::now() < deadline) {
    if (settings_.profileIsCurrent()) {
      format_ = format;
      return true;
    }
    followDocuments();
    std::this_thread::sleep_for(1ms);
  }
  if (!link_.isLost()) log("the engine did not get ready in time");
  return false;
}

void Engine::followDocuments() {
  const uint32_t revision = settings_.revision();
  if (std::exchange(revision_, revision) == revision) return;
  const State state = settings_.state();
  channel_.send(Message("preset") << revision << state.preset);
  channel_.send(Message("memory") << state.editorMemory);
}

void Engine::followEditor(uint32_t opening, uint32_t edits, uint32_t restarts, std::optional<Format> playing) {
  if (opening != opening_) lastStatus_.clear();
  if (opening != opening_ && opening_) channel_.send(Message("close"));
  if (opening) {
    Message status("status");
    status << (opening == opening_ ? edits : 0) << restarts << (playing ? playing->rateHz : 0)
           << (playing ? playing->channels : 0);
    for (uint32_t slot = 0; slot < kParameterCount; slot++) status << settings_.get(slot);
    if (status.line() != lastStatus_) channel_.send(status);
    lastStatus_ = status.line();
  }
  if (opening != opening_ && opening) channel_.send(Message("open") << opening);
  opening_ = opening;
}

void Engine::receive(std::string_view line) {
  Words words(line);
  if (words.word() != "profile") return forEditor_(line);
  const uint32_t revision = words.index().value_or(0);
  std::array<double, kSlotCount - kParameterCount> profile;
  for (size_t n = 0; n < profile.size(); n++) profile[n] = words.number().value_or(kDefaults[kParameterCount + n]);
  settings_.setProfile(revision, profile);
}

}  // namespace bantam
