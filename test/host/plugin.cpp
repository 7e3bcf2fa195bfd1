#include "plugin.h"

#include <filesystem>
#include <utility>

#include "pluginterfaces/vst/ivstunits.h"
#include "pluginterfaces/vst/vstspeaker.h"
#include "stream.h"

namespace host {
namespace {

std::string narrow(const TChar* text) {
  const std::u8string utf8 = std::filesystem::path(text).u8string();
  return {utf8.begin(), utf8.end()};
}

std::basic_string<TChar> widen(const std::string& text) {
  const std::u16string wide = std::filesystem::path(std::u8string(text.begin(), text.end())).u16string();
  return {wide.begin(), wide.end()};
}

SpeakerArrangement arrangementOf(int32 channels) {
  return channels == 1 ? SpeakerArr::kMono : (SpeakerArrangement(1) << channels) - 1;
}

}  // namespace

Plugin::Plugin(IPluginFactory& factory, std::string hostName) : hostName_(std::move(hostName)) {
  PClassInfo info;
  factory.getClassInfo(0, &info);
  void* made = nullptr;
  if (factory.createInstance(info.cid, IComponent_iid, &made) != kResultOk) throw std::runtime_error("no instance");
  component_ = owned(static_cast<IComponent*>(made));
  component_->initialize(context());
  processor_ = query<IAudioProcessor>(component_, IAudioProcessor_iid);
  controller_ = query<IEditController>(component_, IEditController_iid);
  controller_->setComponentHandler(this);
}

Plugin::~Plugin() {
  view_.reset();
  activate(false);
  component_->terminate();
}

tresult Plugin::queryInterface(const TUID id, void** result) {
  return Query(id, result).offer(IHostApplication_iid, context());
}

tresult Plugin::getName(String128 name) {
  name[widen(hostName_).copy(name, 127)] = 0;
  return kResultOk;
}

tresult Plugin::note(Json event) {
  const std::lock_guard lock(noting_);
  event["onUiThread"] = std::this_thread::get_id() == uiThread_;
  events_.push_back(event);
  return kResultOk;
}

void Plugin::pump() {
  if (view_) view_->pump();
}

Json Plugin::serve(const Json& request) {
  const std::string action = request.at("do");
  if (action == "describe") return describe();
  if (action == "convert") return convert(request);
  if (action == "setUp") return setUp(request);
  if (action == "activate") return activate(request.at("active"));
  if (action == "set") return controller_->setParamNormalized(request.at("id"), request.at("value")) == kResultOk;
  if (action == "shuffle") return shuffleCalls(request);
  if (action == "events") {
    const std::lock_guard lock(noting_);
    return std::exchange(events_, Json::array());
  }
  Stream stream;
  if (action == "getState") {
    const bool saved = component_->getState(&stream) == kResultOk;
    writeFile(request.at("file"), stream.bytes);
    return saved;
  }
  if (action == "setState") {
    Stream copy;
    stream.bytes = copy.bytes = readFile(request.at("file"));
    return component_->setState(&stream) == kResultOk && controller_->setComponentState(&copy) == kResultOk;
  }
  if (action == "openView") return (view_ = std::make_unique<View>(*controller_, request, events_))->describe();
  if (action == "resizeView" && view_) return view_->resize(request.at("width"), request.at("height"));
  if (action == "describeView" && view_) return view_->describe();
  if (action == "closeView") return std::exchange(view_, nullptr) != nullptr;
  throw std::runtime_error("cannot " + action);
}

Json Plugin::describe() {
  Json description{{"latency", processor_->getLatencySamples()}, {"tail", processor_->getTailSamples()}};
  for (int32 index = 0; index < controller_->getParameterCount(); index++) {
    ParameterInfo info;
    controller_->getParameterInfo(index, info);
    description["parameters"].push_back({{"id", info.id},
                                         {"title", narrow(info.title)},
                                         {"shortTitle", narrow(info.shortTitle)},
                                         {"units", narrow(info.units)},
                                         {"steps", info.stepCount},
                                         {"default", info.defaultNormalizedValue},
                                         {"unit", info.unitId},
                                         {"flags", info.flags},
                                         {"value", controller_->getParamNormalized(info.id)}});
  }
  const auto units = query<IUnitInfo>(controller_, IUnitInfo_iid);
  for (int32 index = 0; index < units->getUnitCount(); index++) {
    UnitInfo info;
    units->getUnitInfo(index, info);
    description["units"][std::to_string(info.id)] = narrow(info.name);
  }
  return description;
}

Json Plugin::convert(const Json& request) {
  const ParamID id = request.at("id");
  Json result{{"values", Json::array()}, {"texts", Json::array()}};
  for (const ParamValue normalised : request.at("values")) {
    String128 text{};
    controller_->getParamStringByValue(id, normalised, text);
    const ParamValue plain = controller_->normalizedParamToPlain(id, normalised);
    const ParamValue back = controller_->plainParamToNormalized(id, plain);
    result["values"].push_back({{"text", narrow(text)}, {"plain", plain}, {"back", back}});
  }
  for (const Json& text : request.at("texts")) {
    ParamValue normalised = 0;
    const bool read = controller_->getParamValueByString(id, widen(text).data(), normalised) == kResultOk;
    result["texts"].push_back(read ? Json(normalised) : Json());
  }
  return result;
}

bool Plugin::setUp(const Json& request) {
  inputs_ = request.at("inputs");
  outputs_ = request.at("outputs");
  SpeakerArrangement input = arrangementOf(inputs_), output = arrangementOf(outputs_);
  setup_ = {request.at("offline") ? kOffline : kRealtime, request.at("bits") == 64 ? kSample64 : kSample32,
            request.at("maxFrames"), request.at("rate")};
  return processor_->setBusArrangements(&input, 1, &output, 1) == kResultOk &&
         processor_->setupProcessing(setup_) == kResultOk;
}

bool Plugin::activate(bool active) {
  awaitPlayback();
  if (!active) processor_->setProcessing(false);
  return component_->setActive(active) == kResultOk && (!active || processor_->setProcessing(true) == kResultOk);
}

}  // namespace host
