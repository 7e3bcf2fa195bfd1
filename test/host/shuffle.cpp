#include "shuffle.h"

#include "plugin.h"
#include "pluginterfaces/vst/vstspeaker.h"
#include "stream.h"

namespace host {

// Gives the number of blocks that were played, and not refused.
Json Plugin::shuffleCalls(const Json& request) {
  constexpr int32 kMaxFrames = 4096;
  std::atomic<int> played = 0;
  const auto process = [&](Random& random) {
    std::vector<float> left(kMaxFrames, 0.25f), right = left;
    float* channels[] = {left.data(), right.data()};
    AudioBusBuffers bus;
    bus.numChannels = int32(random() % 3);
    bus.channelBuffers32 = channels;
    ProcessData data;
    data.processMode = int32(random() % 3);
    data.numSamples = int32(random() % kMaxFrames);
    data.numInputs = data.numOutputs = 1;
    data.inputs = data.outputs = &bus;
    played += processor_->process(data) == kResultOk;
  };
  const auto setUp = [this](double rateHz) {
    return [=, this](Random& random) {
      ProcessSetup setup{int32(random() % 3), kSample32, kMaxFrames, rateHz};
      processor_->setupProcessing(setup);
    };
  };
  const auto arrange = [&](Random& random) {
    SpeakerArrangement arrangement = random() % 8 ? SpeakerArr::kStereo : SpeakerArr::kMono;
    processor_->setBusArrangements(&arrangement, 1, &arrangement, 1);
  };
  const auto set = [&](Random& random) {
    ParameterInfo info;
    controller_->getParameterInfo(int32(random() % 8), info);
    controller_->setParamNormalized(info.id, double(random() % 101) / 100);
  };
  const auto saveAndRestore = [&](Random&) {
    Stream stream;
    component_->getState(&stream);
    component_->setState(&stream);
    controller_->setComponentState(&stream);
  };
  const auto terminate = [&](Random&) {
    component_->terminate();
    component_->initialize(context());
    controller_->setComponentHandler(this);
  };
  // What costs a new warm-up is rare. At 4 kHz there is no engine.
  shuffle({{10, 400, process},
           {40, 4, [&](Random&) { component_->setActive(true); }},
           {25, 2, [&](Random&) { component_->setActive(false); }},
           {10, 10, [&](Random& random) { processor_->setProcessing(random() % 2); }},
           {5, 5, [&](Random&) { processor_->getLatencySamples(); }},
           {10, 1, setUp(48000)},
           {2, 0.1, setUp(4000)},
           {0.3, 0, setUp(44100)},
           {3, 0.1, arrange},
           {10, 5, set},
           {5, 1, saveAndRestore},
           {0.5, 0.02, terminate}},
          request.at("seed"), request.at("count"));
  return played.load();
}

}  // namespace host
