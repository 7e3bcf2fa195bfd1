#include "pluginterfaces/base/ipluginbase.h"
#include "vst3/component.h"
#include "vst3/text.h"

namespace bantam::vst3 {
namespace {

const TUID kClassId = INLINE_UID(kVst3ClassId[0], kVst3ClassId[1], kVst3ClassId[2], kVst3ClassId[3]);

template <class Info>
tresult describe(int32 index, Info* info) {
  if (index != 0 || !info) return kInvalidArgument;
  *info = {};
  std::memcpy(info->cid, kClassId, sizeof(TUID));
  info->cardinality = PClassInfo::kManyInstances;
  copyText(kVstAudioEffectClass, info->category);
  copyText(kPluginName, info->name);
  if constexpr (!std::is_same_v<Info, PClassInfo>) {
    copyText(kVst3Categories, info->subCategories);
    copyText(kVendor, info->vendor);
    copyText(kVersion, info->version);
    copyText(kVstVersionString, info->sdkVersion);
  }
  return kResultOk;
}

class Factory final : public Counted<IPluginFactory3> {
 public:
  // [thread-safe]
  tresult PLUGIN_API queryInterface(const TUID id, void** result) override {
    return Query(id, result)
        .offer(FUnknown_iid, this)
        .offer(IPluginFactory_iid, this)
        .offer(IPluginFactory2_iid, this)
        .offer(IPluginFactory3_iid, this);
  }

  // [thread-safe]
  tresult PLUGIN_API getFactoryInfo(PFactoryInfo* info) override {
    if (!info) return kInvalidArgument;
    *info = {};
    copyText(kVendor, info->vendor);
    info->flags = PFactoryInfo::kUnicode;
    return kResultOk;
  }

  // [thread-safe]
  int32 PLUGIN_API countClasses() override { return 1; }
  tresult PLUGIN_API getClassInfo(int32 index, PClassInfo* info) override { return describe(index, info); }
  tresult PLUGIN_API getClassInfo2(int32 index, PClassInfo2* info) override { return describe(index, info); }
  tresult PLUGIN_API getClassInfoUnicode(int32 index, PClassInfoW* info) override { return describe(index, info); }
  tresult PLUGIN_API setHostContext(FUnknown*) override { return kResultOk; }

  // [thread-safe]
  tresult PLUGIN_API createInstance(FIDString classId, FIDString interfaceId, void** result) override {
    if (!classId || !interfaceId || !result) return kInvalidArgument;
    *result = nullptr;
    if (std::memcmp(classId, kClassId, sizeof(TUID)) != 0) return kNoInterface;
    return owned(new Component)->queryInterface(interfaceId, result);
  }
};

}  // namespace
}  // namespace bantam::vst3

// [thread-safe]
extern "C" SMTG_EXPORT_SYMBOL Steinberg::IPluginFactory* PLUGIN_API GetPluginFactory() {
  return new bantam::vst3::Factory;
}
