#include "vst3/controller.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/parameters.h"
#include "pluginterfaces/vst/ivsthostapplication.h"
#include "vst3/component.h"
#include "vst3/text.h"
#include "vst3/view.h"

namespace bantam::vst3 {
namespace {

constexpr uint32_t kLatency = slotOf("latency");

int32 flagsOf(uint32_t slot) {
  const Parameter& parameter = kParameters[slot];
  return (parameter.automatable ? ParameterInfo::kCanAutomate : 0) |
         (parameter.kind == Kind::choice ? ParameterInfo::kIsList : 0) |
         (slot == slotOf("bypass") ? ParameterInfo::kIsBypass : 0);
}

// Some hosts draw whatever has two values as a bare switch, so the title says what off and on stand for.
std::string titleOf(const Parameter& parameter) {
  std::string title(parameter.name);
  if (parameter.choices.size() != 2) return title;
  return title.append(" (").append(parameter.choices[0]).append("/").append(parameter.choices[1]).append(")");
}

}  // namespace

Controller::Controller(Component& component)
    : component_(component), settings_(component.instance().settings()), announcedLatency_(settings_.get(kLatency)) {
  showSettings();
}

tresult Controller::queryInterface(const TUID id, void** result) { return component_.queryInterface(id, result); }
uint32 Controller::addRef() { return component_.addRef(); }
uint32 Controller::release() { return component_.release(); }

void Controller::meetHost(FUnknown* context) {
  String128 text{};
  if (const auto host = query<IHostApplication>(context, IHostApplication_iid)) host->getName(text);
  const std::string name = readText(text);
  hostIsArdour_ = name.starts_with("Ardour") || name.starts_with("Mixbus") || name.starts_with("LiveTrax");
}

IPtr<IComponentHandler> Controller::handler() {
  const std::lock_guard lock(mutex_);
  return handler_;
}

void Controller::show(uint32_t slot, double value) {
  shown_[slot] = toNormalised(kParameters[slot], value);
  outdated_[slot] = NAN;
}

void Controller::showSettings() {
  for (uint32_t slot = 0; slot < kParameterCount; slot++) show(slot, settings_.get(slot));
}

State Controller::stateToSave() const {
  State state = settings_.state();
  for (uint32_t slot = 0; slot < kParameterCount; slot++) {
    if (state.values[slot] == outdated_[slot]) state.values[slot] = settings_.fromHost(slot, shown_[slot]);
  }
  return state;
}

void Controller::announceLatency() {
  const double latency = settings_.get(kLatency);
  if (announcedLatency_ == latency) return;
  const IPtr<IComponentHandler> host = handler();
  if (!host || announcedLatency_.exchange(latency) == latency) return;
  const auto announce = [host] { return host->restartComponent(kLatencyChanged); };
  if (!hostIsArdour_) return void(announce());
  // Ardour 7 takes a lock for this that it already holds while it loads a preset. It offers no timer without a view,
  // but takes the call from any thread.
  const std::lock_guard lock(mutex_);
  std::erase_if(announcements_,
                [](const auto& call) { return call.wait_for(std::chrono::seconds(0)) == std::future_status::ready; });
  announcements_.push_back(std::async(std::launch::async, announce));
}

tresult Controller::setComponentState(IBStream*) {
  showSettings();
  announceLatency();
  return kResultOk;
}

tresult Controller::getParameterInfo(int32 index, ParameterInfo& info) {
  if (uint32_t(index) >= kParameterCount) return kInvalidArgument;
  const uint32_t slot = kSlotsInHostOrder[index];
  const Parameter& parameter = kParameters[slot];
  info = {};
  info.id = parameter.hostId;
  copyText(titleOf(parameter), info.title);
  copyText(parameter.shortName, info.shortTitle);
  copyText(parameter.unit, info.units);
  info.stepCount = parameter.kind == Kind::number ? 0 : int32(parameter.max);
  info.defaultNormalizedValue = toNormalised(parameter, kDefaults[slot]);
  info.unitId = UnitID(parameter.groupHostId);
  info.flags = flagsOf(slot);
  return kResultOk;
}

// Hosts put ParameterInfo::units after this text, but Ardour does not.
tresult Controller::getParamStringByValue(ParamID id, ParamValue normalised, String128 text) {
  const auto slot = findSlot(id);
  if (!slot || !text) return kInvalidArgument;
  const Parameter& parameter = kParameters[*slot];
  const std::string value = toText(parameter, fromNormalised(parameter, normalised));
  copyText(hostIsArdour_ ? withUnit(parameter, value) : value, {text, sizeof(String128) / sizeof(TChar)});
  return kResultOk;
}

tresult Controller::getParamValueByString(ParamID id, TChar* text, ParamValue& normalised) {
  const auto slot = findSlot(id);
  if (!slot || !text) return kInvalidArgument;
  const std::optional<double> value = fromText(kParameters[*slot], readText(text));
  if (value) normalised = toNormalised(kParameters[*slot], *value);
  return resultOf(value.has_value());
}

ParamValue Controller::normalizedParamToPlain(ParamID id, ParamValue normalised) {
  const auto slot = findSlot(id);
  return slot ? fromNormalised(kParameters[*slot], normalised) : normalised;
}

ParamValue Controller::plainParamToNormalized(ParamID id, ParamValue value) {
  const auto slot = findSlot(id);
  return slot ? toNormalised(kParameters[*slot], value) : value;
}

ParamValue Controller::getParamNormalized(ParamID id) {
  const auto slot = findSlot(id);
  return slot ? shown_[*slot].load() : 0;
}

tresult Controller::setParamNormalized(ParamID id, ParamValue normalised) {
  const auto slot = findSlot(id);
  if (!slot || std::isnan(normalised)) return kInvalidArgument;
  shown_[*slot] = std::clamp(normalised, 0.0, 1.0);
  // With no block to bring the change, it would be missing from the state and the editor. And a host asks for the new
  // latency as soon as it hears of it.
  const bool atOnce = !component_.isPlaying() || !kParameters[*slot].automatable;
  if (atOnce) settings_.set(*slot, settings_.fromHost(*slot, normalised));
  outdated_[*slot] = atOnce ? NAN : settings_.get(*slot);
  if (*slot == kLatency) announceLatency();
  return kResultOk;
}

tresult Controller::setComponentHandler(IComponentHandler* handler) {
  // These two outlast the lock.
  IPtr<IComponentHandler> old;
  std::vector<std::future<tresult>> announcements;
  const std::lock_guard lock(mutex_);
  old = std::exchange(handler_, handler);
  announcements.swap(announcements_);
  return kResultOk;
}

IPlugView* Controller::createView(FIDString name) {
  return name && std::string_view(name) == ViewType::kEditor ? new View(component_.instance(), *this) : nullptr;
}

void Controller::beginEdit(uint32_t slot) {
  if (const auto host = handler()) host->beginEdit(kParameters[slot].hostId);
}

void Controller::performEdit(uint32_t slot, double value) {
  show(slot, value);
  if (const auto host = handler()) host->performEdit(kParameters[slot].hostId, shown_[slot]);
}

void Controller::endEdit(uint32_t slot) {
  if (const auto host = handler()) host->endEdit(kParameters[slot].hostId);
}

void Controller::stateChanged() {
  if (const auto host = query<IComponentHandler2>(handler(), IComponentHandler2_iid)) host->setDirty(true);
}

tresult Controller::getUnitInfo(int32 index, UnitInfo& info) {
  if (index < 0 || index >= getUnitCount()) return kInvalidArgument;
  const Group group = index == 0 ? Group{kRootUnitId, kPluginName} : kGroups[index - 1];
  info = {UnitID(group.hostId), index == 0 ? kNoParentUnitId : kRootUnitId, {}, kNoProgramListId};
  copyText(group.name, info.name);
  return kResultOk;
}

}  // namespace bantam::vst3
