#pragma once

#include "core/instance.h"
#include "pluginterfaces/vst/ivstaudioprocessor.h"
#include "pluginterfaces/vst/vstspeaker.h"
#include "vst3/controller.h"

namespace bantam::vst3 {

// An Instance as a VST3 host sees it. The tags say what VST3 promises; a host that breaks that must still not crash.
class Component final : public Counted<IComponent, IAudioProcessor, IProcessContextRequirements> {
 public:
  Component();

  // [thread-safe & real-time]
  Instance& instance() { return instance_; }
  // Whether the host has sent a block lately.
  bool isPlaying() const;

  // [thread-safe]
  tresult PLUGIN_API queryInterface(const TUID id, void** result) override;

  // [main-thread & !active]
  tresult PLUGIN_API initialize(FUnknown* context) override;
  tresult PLUGIN_API terminate() override;
  tresult PLUGIN_API getControllerClassId(TUID) override { return kNotImplemented; }
  tresult PLUGIN_API setIoMode(IoMode) override { return kNotImplemented; }
  tresult PLUGIN_API activateBus(MediaType type, BusDirection direction, int32 index, TBool) override;
  tresult PLUGIN_API setBusArrangements(SpeakerArrangement* inputs, int32 inputCount, SpeakerArrangement* outputs,
                                        int32 outputCount) override;
  tresult PLUGIN_API setupProcessing(ProcessSetup& setup) override;

  // [main-thread]
  tresult PLUGIN_API getRoutingInfo(RoutingInfo&, RoutingInfo&) override { return kNotImplemented; }
  uint32 PLUGIN_API getProcessContextRequirements() override { return 0; }
  int32 PLUGIN_API getBusCount(MediaType type, BusDirection) override { return type == kAudio ? 1 : 0; }
  tresult PLUGIN_API getBusInfo(MediaType type, BusDirection direction, int32 index, BusInfo& info) override;
  tresult PLUGIN_API getBusArrangement(BusDirection direction, int32 index, SpeakerArrangement& arrangement) override;
  tresult PLUGIN_API canProcessSampleSize(int32 size) override {
    return resultOf(size == kSample32 || size == kSample64);
  }
  tresult PLUGIN_API setState(IBStream* stream) override;
  tresult PLUGIN_API getState(IBStream* stream) override;

  // [main-thread & !processing] It waits for the engine.
  tresult PLUGIN_API setActive(TBool active) override;

  // [thread-safe & real-time]
  uint32 PLUGIN_API getLatencySamples() override { return instance_.settings().latencyFrames(rateHz_); }
  uint32 PLUGIN_API getTailSamples() override { return tailFrames(rateHz_); }

  // [thread-safe & real-time & active]
  tresult PLUGIN_API setProcessing(TBool processing) override;

  // [audio-thread & real-time] While inactive it only takes parameter changes.
  tresult PLUGIN_API process(ProcessData& data) override;

 private:
  bool activate();
  template <class Sample>
  bool play(ProcessData& data, Sample** AudioBusBuffers::*buffers, Automation& automation);

  Instance instance_;
  Controller controller_{*this};
  // Keeps the calls that set up, activate and terminate apart.
  std::mutex mutex_;
  bool initialised_ = false, everActive_ = false;
  std::atomic<SpeakerArrangement> input_ = SpeakerArr::kStereo, output_ = SpeakerArr::kStereo;
  std::atomic<double> rateHz_ = 48000;
  std::atomic<os::Clock::time_point> lastBlockAt_;
};

}  // namespace bantam::vst3
