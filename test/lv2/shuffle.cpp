// Usage: lv2-shuffle MODULE SEED COUNT. Makes the stereo plugin's calls in random order from two threads. Then it plays
// a constant of 0.25 offline and bypassed, which only an engine can, and prints the last sample.
#include "../host/shuffle.h"

#include <dlfcn.h>
#include <lv2/state/state.h>
#include <lv2/urid/urid.h>

#include <cstdio>
#include <string>

#include "lv2.generated.h"

namespace {

using host::Random;
constexpr uint32_t kMaxFrames = 4096, kEnabledPort = 0;
constexpr bantam::Ports kPorts = bantam::kStereoPorts;

struct Saved {
  std::string bytes;
  uint32_t type = 0;
};

LV2_State_Status store(void* handle, uint32_t, const void* value, size_t size, uint32_t type, uint32_t) {
  *static_cast<Saved*>(handle) = {{static_cast<const char*>(value), size}, type};
  return LV2_STATE_SUCCESS;
}

const void* retrieve(void* handle, uint32_t, size_t* size, uint32_t* type, uint32_t*) {
  const Saved& saved = *static_cast<Saved*>(handle);
  *size = saved.bytes.size();
  *type = saved.type;
  return saved.bytes.data();
}

}  // namespace

int main(int, char** arguments) {
  void* module = dlopen(arguments[1], RTLD_NOW);
  const LV2_Descriptor& plugin = *reinterpret_cast<LV2_Descriptor_Function>(dlsym(module, "lv2_descriptor"))(0);
  const auto& state = *static_cast<const LV2_State_Interface*>(plugin.extension_data(LV2_STATE__interface));
  LV2_URID_Map mapper{nullptr, [](void*, const char* uri) { return LV2_URID(std::hash<std::string>()(uri) | 1); }};
  const LV2_Feature mapping{LV2_URID__map, &mapper}, *const features[] = {&mapping, nullptr};
  const LV2_Handle instance = plugin.instantiate(&plugin, 48000, "", features);

  float off = 0, on = 1;
  std::vector<float> input(kMaxFrames, 0.25f), output(kMaxFrames);
  const auto connectAudio = [&](uint32_t n, bool connected) {
    plugin.connect_port(instance, kPorts.firstAudio + n, connected ? (n < 2 ? input : output).data() : nullptr);
  };
  const auto connectControl = [&](Random& random) {
    float* const values[] = {nullptr, &off, &on};
    const uint32_t port = random() % 2 ? kPorts.freewheel : kPorts.parameters[random() % 8];
    plugin.connect_port(instance, port, values[random() % 3]);
  };
  const auto saveAndRestore = [&](Random&) {
    Saved saved;
    state.save(instance, store, &saved, 0, features);
    state.restore(instance, retrieve, &saved, 0, features);
  };
  host::shuffle({{10, 400, [&](Random& random) { plugin.run(instance, random() % kMaxFrames); }},
                 {40, 4, [&](Random&) { plugin.activate(instance); }},
                 {20, 2, [&](Random&) { plugin.deactivate(instance); }},
                 {10, 10, [&](Random& random) { connectAudio(random() % 4, random() % 8); }},
                 {10, 10, connectControl},
                 {5, 1, saveAndRestore}},
                uint32_t(std::stoul(arguments[2])), std::stoi(arguments[3]));

  for (uint32_t n = 0; n < 4; n++) connectAudio(n, true);
  plugin.connect_port(instance, kPorts.freewheel, &on);
  plugin.connect_port(instance, kEnabledPort, &off);
  plugin.activate(instance);
  std::fill(output.begin(), output.end(), 0);
  for (int block = 0; block < 4; block++) plugin.run(instance, kMaxFrames);
  std::printf("%g\n", output.back());
  plugin.deactivate(instance);
  plugin.cleanup(instance);
}
