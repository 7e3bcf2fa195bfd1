#include "core/supervisor.h"

#include <algorithm>
#include <utility>

#include "core/log.h"

namespace bantam {
namespace {

using namespace std::chrono_literals;

// An engine that was only held up by a busy machine is worth more than a new one.
constexpr auto kGrace = 300ms;
constexpr auto kEditorInterval = 25ms;
// The pauses after the first, second and further failures in a row.
constexpr std::chrono::milliseconds kPauses[] = {0ms, 100ms, 400ms, 1s, 2s, 4s};
constexpr int kHopelessFailures = 5;
constexpr auto kHealthyLife = 30s;
constexpr auto kNever = os::Clock::time_point::max();

}  // namespace

Supervisor::Supervisor(std::filesystem::path runtime, Settings& settings)
    : runtime_(std::move(runtime)), settings_(settings) {}

Supervisor::~Supervisor() {
  wish([](Wishes& wishes) { wishes.quit = true; });
  link_.lose();
  thread_.join();
}

template <class Change>
void Supervisor::wish(Change change) {
  const std::lock_guard lock(mutex_);
  change(wishes_);
  wakeUp_->signal();
}

bool Supervisor::activate(Format format) {
  std::unique_lock lock(mutex_);
  wishes_.format = format;
  wishes_.activation++;
  wakeUp_->signal();
  answered_.wait(lock, [&] { return answeredActivation_ == wishes_.activation; });
  return wishes_.format.has_value();
}

void Supervisor::deactivate() {
  wish([](Wishes& wishes) { wishes.format.reset(); });
}

uint32_t Supervisor::openEditor() {
  uint32_t opening = 0;
  wish([&](Wishes& wishes) {
    opening = wishes.opening = ++openings_;
    wishes.edits = 0;
    editorMessages_.clear();
  });
  return opening;
}

void Supervisor::closeEditor(uint32_t opening) {
  wish([&](Wishes& wishes) {
    if (wishes.opening == opening) wishes.opening = 0;
  });
}

std::vector<std::string> Supervisor::takeEditorMessages(uint32_t opening) {
  const std::lock_guard lock(mutex_);
  if (wishes_.opening != opening) return {};
  return std::exchange(editorMessages_, {});
}

void Supervisor::acknowledgeEdits(uint32_t edits) {
  wish([&](Wishes& wishes) { wishes.edits = edits; });
}

void Supervisor::queueForEditor(std::string_view message) {
  const std::lock_guard lock(mutex_);
  if (wishes_.opening) editorMessages_.emplace_back(message);
}

void Supervisor::run() {
  for (;;) {
    std::unique_lock lock(mutex_);
    const Wishes wishes = wishes_;
    lock.unlock();
    if (wishes.quit) return stop();
    wakeUp_->wait(step(wishes));
  }
}

os::Clock::time_point Supervisor::step(const Wishes& wishes) {
  if (engine_ && !isFit()) {
    discard();
    // That may have taken a while, or have been the destructor's doing.
    return os::Clock::now();
  }
  const auto now = os::Clock::now();
  if (wishes.format || wishes.opening) {
    const bool awaited = wishes.activation != answeredActivation_;
    if (!engine_ && !awaited && now < retryAt_) return retryAt_;
    const bool isNew = !engine_;
    const bool ready = provide(wishes.format);
    if (!ready) discard();
    if (awaited && (ready || (isNew && !skipWarmUp_))) answer(wishes.activation, ready);
    if (!ready) return now;
  }
  // An engine that is not needed stays, asleep, so that the next activation does not wait for another.
  if (!engine_) return kNever;
  engine_->followDocuments();
  engine_->followEditor(wishes.opening, wishes.edits, restarts_, wishes.format);
  return wishes.opening ? now + kEditorInterval : kNever;
}

bool Supervisor::isFit() {
  if (link_.isLost()) return false;
  if (!link_.isStalled()) return true;
  link_.reclaim();
  if (!link_.awaitReply(kGrace)) {
    if (!link_.isLost()) log("the engine has stopped answering");
    return false;
  }
  log("the engine was late with a block");
  link_.lend();
  return true;
}

bool Supervisor::provide(std::optional<Format> format) {
  const bool warmUp = !std::exchange(skipWarmUp_, false);
  try {
    if (!engine_) {
      startedAt_ = os::Clock::now();
      engine_ = std::make_unique<Engine>(runtime_, settings_, link_, [this](auto line) { queueForEditor(line); });
    }
  } catch (const std::exception& error) {
    log(error.what());
    return false;
  }
  if (!format || engine_->format() == format) return true;
  link_.reclaim();
  engine_->followDocuments();
  if (!warmUp) log("the warm-up has failed, so this engine plays without one, and small blocks may drop out at first");
  if (!engine_->prepare(*format, warmUp)) {
    // A fault inside V8 ends the whole process, which therefore cannot play on by itself.
    skipWarmUp_ = engine_->failedInWarmUp();
    return false;
  }
  link_.lend();
  return true;
}

void Supervisor::discard() {
  const auto now = os::Clock::now();
  if (engine_) restarts_++;
  if (link_.hasPlayed() || (engine_ && now - startedAt_ > kHealthyLife)) failures_ = 0;
  stop();
  retryAt_ = now + kPauses[std::min<size_t>(failures_++, std::size(kPauses) - 1)];
  if (failures_ == kHopelessFailures) log("the engine keeps failing: until it is back, offline renders fail");
  if (failures_ >= kHopelessFailures) link_.giveUp();
}

void Supervisor::stop() {
  link_.reclaim();
  if (engine_) {
    engine_.reset();
    queueForEditor("lost");
  }
  link_.clear();
}

void Supervisor::answer(uint32_t activation, bool ready) {
  if (!ready) log("cannot activate, because the engine in " + toUtf8(runtime_) + " does not start");
  const std::lock_guard lock(mutex_);
  if (!ready) wishes_.format.reset();
  answeredActivation_ = activation;
  answered_.notify_all();
}

}  // namespace bantam
