#pragma once

#include <mutex>
#include <nlohmann/json.hpp>
#include <thread>

#include "pluginterfaces/vst/ivstaudioprocessor.h"
#include "pluginterfaces/vst/ivsteditcontroller.h"
#include "pluginterfaces/vst/ivsthostapplication.h"
#include "system.h"

namespace host {

using Json = nlohmann::json;

// An object that the host owns, whatever references a plugin holds.
template <class Interface>
class Held : public Interface {
 public:
  tresult PLUGIN_API queryInterface(const TUID, void** result) override {
    *result = nullptr;
    return kNoInterface;
  }
  uint32 PLUGIN_API addRef() override { return 1; }
  uint32 PLUGIN_API release() override { return 1; }
};

// A plugin's view in a window.
class View final : public Held<IPlugFrame> {
 public:
  View(IEditController& controller, const Json& request, Json& events);
  ~View();
  Json describe();
  // As when the user drags the window's corner.
  Json resize(int width, int height);
  void pump();

  tresult PLUGIN_API queryInterface(const TUID id, void** result) override;
  tresult PLUGIN_API resizeView(IPlugView*, ViewRect* size) override;

 private:
  IPtr<IPlugView> view_;
  std::unique_ptr<Window> window_;
  // Ardour never lets the window get smaller than this.
  ViewRect sizeOnceAttached_;
  Json& events_;
};

// One instance. test/host/host.ts describes the requests.
class Plugin final : public Held<IComponentHandler>, public Held<IHostApplication> {
 public:
  Plugin(IPluginFactory& factory, std::string hostName);
  ~Plugin();

  Json serve(const Json& request);
  // Plays on a thread of its own, which gives the answer.
  void play(const Json& request, std::function<void(Json)> answer);
  void pump();

  tresult PLUGIN_API queryInterface(const TUID id, void** result) override;
  tresult PLUGIN_API getName(String128 name) override;
  tresult PLUGIN_API createInstance(TUID, TUID, void**) override { return kNotImplemented; }

  tresult PLUGIN_API beginEdit(ParamID id) override { return note({{"type", "begin"}, {"id", id}}); }
  tresult PLUGIN_API performEdit(ParamID id, ParamValue value) override {
    return note({{"type", "edit"}, {"id", id}, {"value", value}});
  }
  tresult PLUGIN_API endEdit(ParamID id) override { return note({{"type", "end"}, {"id", id}}); }
  tresult PLUGIN_API restartComponent(int32 flags) override { return note({{"type", "restart"}, {"flags", flags}}); }

 private:
  IHostApplication* context() { return this; }
  tresult note(Json event);
  Json shuffleCalls(const Json& request);
  Json describe();
  Json convert(const Json& request);
  bool setUp(const Json& request);
  bool activate(bool active);
  Json playNow(const Json& request);
  void awaitPlayback();

  const std::string hostName_;
  IPtr<IComponent> component_;
  IPtr<IAudioProcessor> processor_;
  IPtr<IEditController> controller_;
  ProcessSetup setup_{};
  int32 inputs_ = 2, outputs_ = 2;
  const std::thread::id uiThread_ = std::this_thread::get_id();
  std::mutex noting_;
  Json events_ = Json::array();
  std::unique_ptr<View> view_;
  std::thread playback_;
};

std::string readFile(const std::string& path);
void writeFile(const std::string& path, std::string_view bytes);

}  // namespace host
