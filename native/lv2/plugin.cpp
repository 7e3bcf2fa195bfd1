#include "lv2/plugin.h"

#include <charconv>
#include <cmath>
#include <cstring>
#include <stdexcept>

#include "core/parameters.h"

namespace bantam::lv2 {
namespace {

constexpr double kEchoSeconds = 0.5;

// The number that was meant: 0.7, where a float holds 0.699999988.
double widen(float value) {
  char digits[32];
  double meant = value;
  std::from_chars(digits, std::to_chars(digits, std::end(digits), value).ptr, meant);
  return meant;
}

double fromPort(uint32_t slot, float value) {
  if (std::isnan(value)) return kDefaults[slot];
  if (slot == slotOf("bypass")) return value <= 0;
  return kParameters[slot].kind == Kind::toggle ? value > 0 : constrain(kParameters[slot], widen(value));
}

}  // namespace

float toPort(uint32_t slot, double value) { return float(slot == slotOf("bypass") ? 1 - value : value); }

Plugin::Plugin(Format format, LV2_URID_Map* map)
    : format_(format), instance_(os::modulePath().parent_path() / "runtime") {
  // LV2 lets a plugin refuse here, and not at activation.
  if (!std::filesystem::exists(instance_.runtime() / os::programName("node"))) {
    throw std::runtime_error("there is no Node in " + instance_.runtime().string() + ". Run `bantam install`");
  }
  if (!map) return;
  lv2_atom_forge_init(&forge_, map);
  stateKey_ = map->map(map->handle, kStateUri);
  heldKey_ = map->map(map->handle, kHeldUri);
  stateChanged_ = map->map(map->handle, LV2_STATE__StateChanged);
}

void Plugin::connect(uint32_t port, void* data) {
  if (port < ports_.size()) ports_[port] = data;
}

void Plugin::run(uint32_t frames) {
  const std::unique_lock alone(running_, std::try_to_lock);
  if (!alone) return;
  readParameters(frames);
  profile_.read(indices(), ports_, instance_.settings());
  Block<float> block{.frames = frames, .offline = isOffline()};
  for (uint32_t channel = 0; channel < format_.channels; channel++) {
    block.input[channel] = control(indices().firstAudio + channel);
    block.output[channel] = control(indices().firstAudio + format_.channels + channel);
  }
  instance_.process(block);
  if (float* latency = control(indices().latency)) {
    *latency = float(instance_.settings().latencyFrames(format_.rateHz));
  }
  writeNotices();
}

void Plugin::awaitPort(uint32_t slot) {
  held_.noteEdit(slot);
  framesToRereading_ = int64_t(kEchoSeconds * format_.rateHz);
}

void Plugin::readParameters(uint32_t frames) {
  int64_t left = framesToRereading_;
  const bool all = left >= 0 && framesToRereading_.compare_exchange_strong(left, left - frames - 1) && left <= frames;
  for (uint32_t slot = 0; slot < kParameterCount; slot++) {
    const float* port = control(indices().parameters[slot]);
    if (port && (all || *port != seen_[slot])) followPort(slot, seen_[slot] = *port);
  }
}

void Plugin::followPort(uint32_t slot, float value) {
  Settings& settings = instance_.settings();
  const double ofPort = fromPort(slot, value);
  if (!held_.ignores(slot, ofPort, settings.get(slot))) settings.set(slot, ofPort);
}

// ffmpeg and lv2apply leave the port at its default, and their files must have no dry block. A live host that does
// the same shows itself by a real-time thread or by an editor.
bool Plugin::isOffline() const {
  const float* port = control(indices().freewheel);
  if (port && *port != 0.5f) return *port > 0;
  return editors_ == 0 && os::threadPriority() == 0;
}

void Plugin::writeNotices() {
  auto* notices = static_cast<LV2_Atom*>(ports_[indices().notices].load());
  if (!notices || !stateKey_) return;
  lv2_atom_forge_set_buffer(&forge_, reinterpret_cast<uint8_t*>(notices), sizeof(LV2_Atom) + notices->size);
  LV2_Atom_Forge_Frame sequence, object;
  if (!lv2_atom_forge_sequence_head(&forge_, &sequence, 0)) return;
  if (changed_.exchange(false) && lv2_atom_forge_frame_time(&forge_, 0) &&
      lv2_atom_forge_object(&forge_, &object, 0, stateChanged_)) {
    lv2_atom_forge_pop(&forge_, &object);
  }
  lv2_atom_forge_pop(&forge_, &sequence);
}

LV2_State_Status Plugin::save(LV2_State_Store_Function store, LV2_State_Handle handle) {
  if (!stateKey_) return LV2_STATE_ERR_NO_FEATURE;
  constexpr uint32_t kFlags = LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE;
  const std::string bytes = encodeState(instance_.settings().state()), held = held_.text();
  const LV2_State_Status status = store(handle, stateKey_, bytes.data(), bytes.size(), forge_.Chunk, kFlags);
  if (status != LV2_STATE_SUCCESS || held.empty()) return status;
  return store(handle, heldKey_, held.c_str(), held.size() + 1, forge_.String, kFlags);
}

// The first release's ports end with the audio.
HeldPorts::Slots Plugin::laterPorts() const {
  HeldPorts::Slots slots;
  for (uint32_t slot = 0; slot < kParameterCount; slot++)
    slots[slot] = indices().parameters[slot] > indices().firstAudio;
  return slots;
}

LV2_State_Status Plugin::restore(LV2_State_Retrieve_Function retrieve, LV2_State_Handle handle) {
  if (!stateKey_) return LV2_STATE_ERR_NO_FEATURE;
  size_t size = 0;
  uint32_t type = 0, flags = 0;
  const auto* bytes = static_cast<const char*>(retrieve(handle, stateKey_, &size, &type, &flags));
  if (bytes && type != forge_.Chunk) return LV2_STATE_ERR_BAD_TYPE;
  if (bytes && !instance_.restoreState({bytes, size})) return LV2_STATE_ERR_UNKNOWN;
  // LV2 asks that what the state lacks goes back to its default.
  if (!bytes) instance_.setDocument(&State::preset, "null");
  if (bytes && stateVersion({bytes, size}) == 1) {
    held_.hold(laterPorts());
  } else {
    const auto* held = static_cast<const char*>(retrieve(handle, heldKey_, &size, &type, &flags));
    held_.hold(HeldPorts::fromText(held && type == forge_.String ? std::string_view(held, strnlen(held, size)) : ""));
  }
  framesToRereading_ = 0;
  return LV2_STATE_SUCCESS;
}

}  // namespace bantam::lv2
