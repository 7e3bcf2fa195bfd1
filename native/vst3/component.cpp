#include "vst3/component.h"

#include <algorithm>
#include <utility>

#include "pluginterfaces/base/ibstream.h"
#include "vst3/automation.h"
#include "vst3/text.h"

namespace bantam::vst3 {
namespace {

constexpr auto kLongestGapBetweenBlocks = std::chrono::milliseconds(500);

bool isMainBus(MediaType type, BusDirection direction, int32 index) {
  return type == kAudio && (direction == kInput || direction == kOutput) && index == 0;
}

bool isMonoOrStereo(SpeakerArrangement arrangement) {
  return SpeakerArr::getChannelCount(arrangement) == 1 || arrangement == SpeakerArr::kStereo;
}

}  // namespace

Component::Component() : instance_(os::modulePath().parent_path().parent_path() / "Resources" / "runtime") {}

tresult Component::queryInterface(const TUID id, void** result) {
  return Query(id, result)
      .offer<IComponent>(FUnknown_iid, this)
      .offer<IComponent>(IPluginBase_iid, this)
      .offer<IComponent>(IComponent_iid, this)
      .offer<IAudioProcessor>(IAudioProcessor_iid, this)
      .offer<IProcessContextRequirements>(IProcessContextRequirements_iid, this)
      .offer<IEditController>(IEditController_iid, &controller_)
      .offer<IUnitInfo>(IUnitInfo_iid, &controller_);
}

tresult Component::initialize(FUnknown* context) {
  controller_.meetHost(context);
  const std::lock_guard lock(mutex_);
  return resultOf(!std::exchange(initialised_, true));
}

tresult Component::terminate() {
  controller_.terminate();
  const std::lock_guard lock(mutex_);
  instance_.shutDown();
  everActive_ = false;
  return resultOf(std::exchange(initialised_, false));
}

tresult Component::getBusInfo(MediaType type, BusDirection direction, int32 index, BusInfo& info) {
  if (!isMainBus(type, direction, index)) return kInvalidArgument;
  const int32 channels = SpeakerArr::getChannelCount(direction == kInput ? input_ : output_);
  info = {kAudio, direction, channels, {}, kMain, BusInfo::kDefaultActive};
  copyText(direction == kInput ? "Input" : "Output", info.name);
  return kResultOk;
}

tresult Component::activateBus(MediaType type, BusDirection direction, int32 index, TBool) {
  return isMainBus(type, direction, index) ? kResultOk : kInvalidArgument;
}

tresult Component::getBusArrangement(BusDirection direction, int32 index, SpeakerArrangement& arrangement) {
  if (!isMainBus(kAudio, direction, index)) return kInvalidArgument;
  arrangement = direction == kInput ? input_ : output_;
  return kResultOk;
}

// Mono, stereo, or mono into stereo.
tresult Component::setBusArrangements(SpeakerArrangement* inputs, int32 inputCount, SpeakerArrangement* outputs,
                                      int32 outputCount) {
  if (inputCount != 1 || outputCount != 1 || !inputs || !outputs) return kResultFalse;
  const std::lock_guard lock(mutex_);
  const int32 channels = SpeakerArr::getChannelCount(*outputs);
  const bool fits =
      isMonoOrStereo(*inputs) && isMonoOrStereo(*outputs) && SpeakerArr::getChannelCount(*inputs) <= channels;
  if (!fits || (instance_.isActive() && channels != SpeakerArr::getChannelCount(output_))) return kResultFalse;
  input_ = *inputs;
  output_ = *outputs;
  return kResultOk;
}

tresult Component::setupProcessing(ProcessSetup& setup) {
  if (canProcessSampleSize(setup.symbolicSampleSize) != kResultOk) return kResultFalse;
  const std::lock_guard lock(mutex_);
  const bool newRate = rateHz_.exchange(setup.sampleRate >= 0 ? setup.sampleRate : 0) != setup.sampleRate;
  // The interface forbids a new rate while active, but a wrong rate would detune everything without a word.
  if (newRate && instance_.isActive()) return resultOf(activate());
  return resultOf(isSupported(setup.sampleRate));
}

bool Component::activate() {
  lastBlockAt_ = os::Clock::time_point();
  everActive_ = true;
  return instance_.activate({rateHz_, uint32_t(SpeakerArr::getChannelCount(output_))});
}

tresult Component::setActive(TBool active) {
  const std::lock_guard lock(mutex_);
  if (active) return resultOf(instance_.isActive() || activate());
  lastBlockAt_ = os::Clock::time_point();
  instance_.deactivate();
  // Hosts repeat this call. But Steinberg's validator insists that it fails before the first activation.
  return resultOf(everActive_);
}

tresult Component::setState(IBStream* stream) {
  if (!stream) return kInvalidArgument;
  std::string bytes;
  char piece[4096];
  // A stream may report failure along with its last bytes.
  for (int32 length = 1; length > 0 && bytes.size() < kMaxStateBytes;) {
    length = 0;
    stream->read(piece, sizeof piece, &length);
    bytes.append(piece, size_t(std::clamp<int32>(length, 0, sizeof piece)));
  }
  if (!instance_.restoreState(bytes)) return kResultFalse;
  controller_.showSettings();
  return kResultOk;
}

tresult Component::getState(IBStream* stream) {
  if (!stream) return kInvalidArgument;
  std::string bytes = encodeState(controller_.stateToSave());
  for (int32 done = 0, length; done < int32(bytes.size()); done += length) {
    length = int32(bytes.size()) - done;
    if (stream->write(bytes.data() + done, length, &length) != kResultOk || length <= 0) return kResultFalse;
  }
  return kResultOk;
}

bool Component::isPlaying() const {
  const os::Clock::time_point last = lastBlockAt_;
  return last != os::Clock::time_point() && os::Clock::now() - last < kLongestGapBetweenBlocks;
}

tresult Component::setProcessing(TBool processing) {
  if (processing) instance_.reset();
  if (!processing) lastBlockAt_ = os::Clock::time_point();
  return kResultOk;
}

tresult Component::process(ProcessData& data) {
  Queues queues(data.inputParameterChanges, data.numSamples, instance_.settings());
  bool played = true;
  if (data.numSamples > 0 && data.numOutputs > 0 && data.outputs) {
    played = data.symbolicSampleSize == kSample64 ? play(data, &AudioBusBuffers::channelBuffers64, queues)
                                                  : play(data, &AudioBusBuffers::channelBuffers32, queues);
  }
  queues.flush();
  return resultOf(played);
}

template <class Sample>
bool Component::play(ProcessData& data, Sample** AudioBusBuffers::*buffers, Automation& automation) {
  Block<Sample> block;
  block.frames = uint32_t(data.numSamples);
  // Not the set-up's mode: after a freeze, a host may go back to live blocks without another set-up.
  block.offline = data.processMode == kOffline;
  block.automation = &automation;
  const AudioBusBuffers* in = data.numInputs > 0 ? data.inputs : nullptr;
  AudioBusBuffers& out = *data.outputs;
  const int32 inputs = in && in->*buffers ? in->numChannels : 0, outputs = out.*buffers ? out.numChannels : 0;
  for (int32 channel = 0; channel < int32(kMaxChannels); channel++) {
    if (inputs > 0) block.input[channel] = (in->*buffers)[std::min(channel, inputs - 1)];
    if (channel < outputs) block.output[channel] = (out.*buffers)[channel];
  }
  out.silenceFlags = 0;
  const bool played = instance_.process(block);
  lastBlockAt_ = os::Clock::now();
  return played;
}

}  // namespace bantam::vst3
