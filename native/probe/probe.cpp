// The least host that `bantam doctor` needs.
//   bantam-probe vst3|lv2 MODULE RATE   plays 32-bit floats from standard input through a new instance, on both
//                                       channels, and writes its left channel to standard output
//   bantam-probe priority               succeeds if a thread may take real-time priority
#include <dlfcn.h>
#include <lv2/core/lv2.h>

#include <cstdio>
#include <cstdlib>

#include "lv2.generated.h"
#include "platform/os.h"
#include "pluginterfaces/vst/ivstaudioprocessor.h"
#include "pluginterfaces/vst/ivstcomponent.h"

namespace {

using namespace Steinberg;

constexpr size_t kBlockFrames = 512;
float input[kBlockFrames], left[kBlockFrames], right[kBlockFrames];

void require(bool met, const char* otherwise) {
  if (met) return;
  std::fprintf(stderr, "%s\n", otherwise);
  std::exit(1);
}

template <class Function>
Function* load(const char* module, const char* name) {
  void* const library = dlopen(module, RTLD_NOW);
  void* const function = library ? dlsym(library, name) : nullptr;
  require(function, dlerror());
  return reinterpret_cast<Function*>(function);
}

void play(const std::function<void(uint32_t)>& process) {
  while (const size_t frames = std::fread(input, sizeof(float), kBlockFrames, stdin)) {
    process(uint32_t(frames));
    std::fwrite(left, sizeof(float), frames, stdout);
  }
}

void playLv2(const char* module, double rateHz) {
  const LV2_Descriptor& plugin = *load<decltype(lv2_descriptor)>(module, "lv2_descriptor")(0);
  const LV2_Feature* const features[] = {nullptr};
  const LV2_Handle instance = plugin.instantiate(&plugin, rateHz, "", features);
  require(instance, "it makes no instance");
  float freewheeling = 1;
  plugin.connect_port(instance, bantam::kStereoPorts.freewheel, &freewheeling);
  uint32_t port = bantam::kStereoPorts.firstAudio;
  for (float* buffer : {input, input, left, right}) plugin.connect_port(instance, port++, buffer);
  plugin.activate(instance);
  play([&](uint32_t frames) { plugin.run(instance, frames); });
  plugin.deactivate(instance);
  plugin.cleanup(instance);
}

void playVst3(const char* module, double rateHz) {
  IPluginFactory* factory = load<IPluginFactory*()>(module, "GetPluginFactory")();
  PClassInfo info;
  Vst::IComponent* component = nullptr;
  Vst::IAudioProcessor* processor = nullptr;
  require(
      factory->getClassInfo(0, &info) == kResultOk &&
          factory->createInstance(info.cid, Vst::IComponent_iid, reinterpret_cast<void**>(&component)) == kResultOk &&
          component->queryInterface(Vst::IAudioProcessor_iid, reinterpret_cast<void**>(&processor)) == kResultOk,
      "it makes no instance");
  component->initialize(nullptr);
  Vst::ProcessSetup setup{Vst::kOffline, Vst::kSample32, kBlockFrames, rateHz};
  require(processor->setupProcessing(setup) == kResultOk && component->setActive(true) == kResultOk,
          "it does not activate");
  float* channels[] = {input, input, left, right};
  Vst::AudioBusBuffers buses[2];
  for (int bus = 0; bus < 2; bus++) {
    buses[bus].numChannels = 2;
    buses[bus].channelBuffers32 = channels + 2 * bus;
  }
  Vst::ProcessData data;
  data.processMode = Vst::kOffline;
  data.numInputs = data.numOutputs = 1;
  data.inputs = &buses[0];
  data.outputs = &buses[1];
  processor->setProcessing(true);
  play([&](uint32_t frames) {
    data.numSamples = int32(frames);
    require(processor->process(data) == kResultOk, "it refuses a block");
  });
  processor->setProcessing(false);
  component->setActive(false);
  component->terminate();
  processor->release();
  component->release();
}

}  // namespace

int main(int count, char** arguments) {
  const std::string_view task = count > 1 ? arguments[1] : "";
  if (task == "priority") return !bantam::os::setThreadPriority(1);
  require(count == 4, "This is a part of `bantam doctor`, which starts it.");
  (task == "lv2" ? playLv2 : playVst3)(arguments[2], std::atof(arguments[3]));
}
