#pragma once

#include <future>

#include "core/editor.h"
#include "pluginterfaces/vst/ivsteditcontroller.h"
#include "pluginterfaces/vst/ivstunits.h"
#include "vst3/unknown.h"

namespace bantam::vst3 {

class Component;

// The parameters, as the host's UI thread sees them.
// It is a part of its Component, and a class of its own because the two interfaces have methods of the same names.
class Controller final : public IEditController, public IUnitInfo, public Editor::Listener {
 public:
  explicit Controller(Component& component);

  // [thread-safe]
  void meetHost(FUnknown* context);
  bool hostIsArdour() const { return hostIsArdour_; }
  // Takes over the values of a state that was restored.
  void showSettings();
  // The settings, with what the host has set here and no block has brought yet.
  State stateToSave() const;
  // Tells the host, if the latency has changed since it was last told.
  void announceLatency();

  // [main-thread]
  void beginEdit(uint32_t slot) override;
  void performEdit(uint32_t slot, double value) override;
  void endEdit(uint32_t slot) override;
  void stateChanged() override;

  // [thread-safe]
  tresult PLUGIN_API queryInterface(const TUID id, void** result) override;
  uint32 PLUGIN_API addRef() override;
  uint32 PLUGIN_API release() override;

  // [main-thread & !active]
  tresult PLUGIN_API initialize(FUnknown*) override { return kResultOk; }
  tresult PLUGIN_API terminate() override { return setComponentHandler(nullptr); }

  // [main-thread] The component's state is the only one.
  tresult PLUGIN_API setComponentState(IBStream*) override;
  tresult PLUGIN_API setState(IBStream*) override { return kResultOk; }
  tresult PLUGIN_API getState(IBStream*) override { return kResultOk; }

  // [main-thread]
  int32 PLUGIN_API getParameterCount() override { return kParameterCount; }
  tresult PLUGIN_API getParameterInfo(int32 index, ParameterInfo& info) override;
  tresult PLUGIN_API getParamStringByValue(ParamID id, ParamValue normalised, String128 text) override;
  tresult PLUGIN_API getParamValueByString(ParamID id, TChar* text, ParamValue& normalised) override;
  ParamValue PLUGIN_API normalizedParamToPlain(ParamID id, ParamValue normalised) override;
  ParamValue PLUGIN_API plainParamToNormalized(ParamID id, ParamValue value) override;
  ParamValue PLUGIN_API getParamNormalized(ParamID id) override;
  tresult PLUGIN_API setParamNormalized(ParamID id, ParamValue normalised) override;
  tresult PLUGIN_API setComponentHandler(IComponentHandler* handler) override;
  IPlugView* PLUGIN_API createView(FIDString name) override;

  // [main-thread]
  int32 PLUGIN_API getUnitCount() override { return 1 + std::size(kGroups); }
  tresult PLUGIN_API getUnitInfo(int32 index, UnitInfo& info) override;
  UnitID PLUGIN_API getSelectedUnit() override { return kRootUnitId; }
  tresult PLUGIN_API selectUnit(UnitID) override { return kResultOk; }
  int32 PLUGIN_API getProgramListCount() override { return 0; }
  tresult PLUGIN_API getProgramListInfo(int32, ProgramListInfo&) override { return kResultFalse; }
  tresult PLUGIN_API getProgramName(ProgramListID, int32, String128) override { return kResultFalse; }
  tresult PLUGIN_API getProgramInfo(ProgramListID, int32, Vst::CString, String128) override { return kResultFalse; }
  tresult PLUGIN_API hasProgramPitchNames(ProgramListID, int32) override { return kResultFalse; }
  tresult PLUGIN_API getProgramPitchName(ProgramListID, int32, int16, String128) override { return kResultFalse; }
  tresult PLUGIN_API getUnitByBus(MediaType, BusDirection, int32, int32, UnitID&) override { return kResultFalse; }
  tresult PLUGIN_API setUnitProgramData(int32, int32, IBStream*) override { return kResultFalse; }

 private:
  IPtr<IComponentHandler> handler();
  void show(uint32_t slot, double value);

  Component& component_;
  Settings& settings_;
  // What the host last showed. It lags the audio, so it must not steer it while blocks arrive.
  std::array<std::atomic<ParamValue>, kParameterCount> shown_;
  // Where a block has yet to bring what is shown: the value that it will replace. Otherwise NaN.
  std::array<std::atomic<double>, kParameterCount> outdated_;
  std::atomic<double> announcedLatency_;
  std::atomic<bool> hostIsArdour_ = false;
  // Guards the two below. It is never held during a call to the host.
  std::mutex mutex_;
  IPtr<IComponentHandler> handler_;
  // Destroying one waits for it.
  std::vector<std::future<tresult>> announcements_;
};

}  // namespace bantam::vst3
