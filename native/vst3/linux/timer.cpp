#include <stdexcept>

#include "vst3/system.h"

namespace bantam::vst3 {
namespace {

// A host may hold on to its handler for a while after it is unregistered.
class Handler final : public Counted<Linux::ITimerHandler> {
 public:
  std::function<void()> tick;

  // [thread-safe]
  tresult PLUGIN_API queryInterface(const TUID id, void** result) override {
    return Query(id, result).offer(FUnknown_iid, this).offer(Linux::ITimerHandler_iid, this);
  }

  // [main-thread]
  void PLUGIN_API onTimer() override {
    if (const auto call = tick) call();
  }
};

class RunLoopTimer final : public Timer {
 public:
  RunLoopTimer(IPlugFrame* frame, uint32_t intervalMs, std::function<void()> tick)
      : loop_(query<Linux::IRunLoop>(frame, Linux::IRunLoop_iid)) {
    handler_->tick = std::move(tick);
    if (!loop_ || loop_->registerTimer(handler_, intervalMs) != kResultOk) {
      throw std::runtime_error("the host offers no run loop");
    }
  }

  ~RunLoopTimer() override {
    handler_->tick = nullptr;
    loop_->unregisterTimer(handler_);
  }

 private:
  const IPtr<Linux::IRunLoop> loop_;
  const IPtr<Handler> handler_ = owned(new Handler);
};

}  // namespace

const FIDString kPlatformType = kPlatformTypeX11EmbedWindowID;

std::unique_ptr<Timer> startTimer(IPlugFrame* frame, uint32_t intervalMs, std::function<void()> tick) {
  return std::make_unique<RunLoopTimer>(frame, intervalMs, std::move(tick));
}

}  // namespace bantam::vst3
