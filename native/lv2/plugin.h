#pragma once

#include <lv2/atom/forge.h>
#include <lv2/state/state.h>

#include "core/instance.h"
#include "lv2.generated.h"
#include "lv2/held_ports.h"
#include "lv2/profile_ports.h"

namespace bantam::lv2 {

// A port's value from its parameter's.
float toPort(uint32_t slot, double value);

// An Instance behind LV2's ports. The ports decide the parameters, and the state all the rest.
class Plugin {
 public:
  // Throws if the bundle has no runtime. `map` may be null; there is then no state.
  Plugin(Format format, LV2_URID_Map* map);

  // entry.cpp gives the thread and state of these six. Any two of them may overlap all the same.
  void activate() { instance_.activate(format_); }
  void deactivate() { instance_.deactivate(); }
  void connect(uint32_t port, void* data);
  void run(uint32_t frames);
  LV2_State_Status save(LV2_State_Store_Function store, LV2_State_Handle handle);
  LV2_State_Status restore(LV2_State_Retrieve_Function retrieve, LV2_State_Handle handle);

  // [thread-safe & real-time]
  const Ports& indices() const { return format_.channels == 1 ? kMonoPorts : kStereoPorts; }
  Instance& instance() { return instance_; }
  HeldPorts& heldPorts() { return held_; }
  // Sets a parameter from its port's value, unless the port is held.
  void followPort(uint32_t slot, float value);
  void countEditors(int more) { editors_ += more; }
  // The editor has set a parameter. If the host does not take the value into its port, the port wins after a moment.
  void awaitPort(uint32_t slot);
  // Tells the host with the next block that the session needs saving.
  void announceChange() { changed_ = true; }

 private:
  float* control(uint32_t port) const { return static_cast<float*>(ports_[port].load()); }
  void readParameters(uint32_t frames);
  bool isOffline() const;
  void writeNotices();
  HeldPorts::Slots laterPorts() const;

  const Format format_;
  Instance instance_;
  std::array<std::atomic<void*>, kStereoPorts.count> ports_{};
  BusyFlag running_;
  std::array<float, kParameterCount> seen_{};
  HeldPorts held_;
  // The frames until every port is read again, whether it has moved or not. Negative if none is due.
  std::atomic<int64_t> framesToRereading_ = 0;
  ProfilePorts profile_;
  std::atomic<int> editors_ = 0;
  std::atomic<bool> changed_ = false;
  LV2_URID stateKey_ = 0, heldKey_ = 0, stateChanged_ = 0;
  LV2_Atom_Forge forge_{};
};

}  // namespace bantam::lv2
