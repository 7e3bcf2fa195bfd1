#include "vst3/controller.h"

#include <algorithm>
#include <cmath>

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

void Controller::showSettings() {
  for (uint32_t slot = 0; slot < kParameterCount; slot++) {
    shown_[slot] = toNormalised(kParameters[slot], settings_.get(slot));
  }
}

void Controller::announceLatency() {
  const double latency = settings_.get(kLatency);
  if (!handler_ || announcedLatency_.exchange(latency) == latency) return;
  const auto announce = [handler = handler_.get()] { return handler->restartComponent(kLatencyChanged); };
  if (!hostIsArdour_) return void(announce());
  // Ardour 7 takes a lock for this that it already holds while it loads a preset. It offers no timer without a view,
  // but takes the call from any thread.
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
  copyText(parameter.name, info.title);
  copyText(parameter.shortName, info.shortTitle);
  copyText(parameter.unit, info.units);
  info.stepCount = parameter.kind == Kind::number ? 0 : int32(parameter.max);
  info.defaultNormalizedValue = toNormalised(parameter, kDefaults[slot]);
  info.unitId = UnitID(parameter.groupHostId);
  info.flags = flagsOf(slot);
  return kResultOk;
}

// Hosts put ParameterInfo::units after this text.
tresult Controller::getParamStringByValue(ParamID id, ParamValue normalised, String128 text) {
  const auto slot = findSlot(id);
  if (!slot || !text) return kInvalidArgument;
  const Parameter& parameter = kParameters[*slot];
  copyText(toText(parameter, fromNormalised(parameter, normalised)), {text, sizeof(String128) / sizeof(TChar)});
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
  if (!component_.isPlaying() || !kParameters[*slot].automatable) {
    settings_.set(*slot, settings_.fromHost(*slot, normalised));
  }
  if (*slot == kLatency) announceLatency();
  return kResultOk;
}

tresult Controller::setComponentHandler(IComponentHandler* handler) {
  announcements_.clear();
  handler_ = handler;
  return kResultOk;
}

IPlugView* Controller::createView(FIDString name) {
  return name && std::string_view(name) == ViewType::kEditor ? new View(component_.instance(), *this) : nullptr;
}

void Controller::beginEdit(uint32_t slot) {
  if (handler_) handler_->beginEdit(kParameters[slot].hostId);
}

void Controller::performEdit(uint32_t slot, double value) {
  shown_[slot] = toNormalised(kParameters[slot], value);
  if (handler_) handler_->performEdit(kParameters[slot].hostId, shown_[slot]);
}

void Controller::endEdit(uint32_t slot) {
  if (handler_) handler_->endEdit(kParameters[slot].hostId);
}

void Controller::stateChanged() {
  if (const auto handler = query<IComponentHandler2>(handler_, IComponentHandler2_iid)) handler->setDirty(true);
}

tresult Controller::getUnitInfo(int32 index, UnitInfo& info) {
  if (index < 0 || index >= getUnitCount()) return kInvalidArgument;
  const Group group = index == 0 ? Group{kRootUnitId, kPluginName} : kGroups[index - 1];
  info = {UnitID(group.hostId), index == 0 ? kNoParentUnitId : kRootUnitId, {}, kNoProgramListId};
  copyText(group.name, info.name);
  return kResultOk;
}

}  // namespace bantam::vst3
