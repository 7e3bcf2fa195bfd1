// LV2's tables of C functions. The tags say what LV2 promises; a host that breaks that must still not crash.
#include <lv2/core/lv2_util.h>

#include "core/log.h"
#include "lv2/view.h"

namespace bantam::lv2 {
namespace {

Plugin& plugin(LV2_Handle handle) { return *static_cast<Plugin*>(handle); }
View& view(LV2UI_Handle handle) { return *static_cast<View*>(handle); }

// No exception may reach the host.
template <class Result, class Work>
Result attempt(const char* what, Result failure, Work work) {
  try {
    return work();
  } catch (const std::exception& error) {
    log(std::string("cannot ") + what + ": " + error.what());
    return failure;
  }
}

constexpr LV2_State_Interface kState{
    // [thread-safe]
    .save =
        [](LV2_Handle handle, LV2_State_Store_Function store, LV2_State_Handle state, uint32_t, auto) {
          return attempt("save", LV2_STATE_ERR_UNKNOWN, [&] { return plugin(handle).save(store, state); });
        },
    // [main-thread & !processing]
    .restore =
        [](LV2_Handle handle, LV2_State_Retrieve_Function retrieve, LV2_State_Handle state, uint32_t, auto) {
          return attempt("restore", LV2_STATE_ERR_UNKNOWN, [&] { return plugin(handle).restore(retrieve, state); });
        },
};

template <uint32_t kChannels>
constexpr LV2_Descriptor kPlugin{
    .URI = kChannels == 1 ? kMonoUri : kStereoUri,
    // [main-thread]
    .instantiate =
        [](const LV2_Descriptor*, double rateHz, const char*, const LV2_Feature* const* features) {
          auto* map = static_cast<LV2_URID_Map*>(lv2_features_data(features, LV2_URID__map));
          return attempt<LV2_Handle>("load", nullptr, [&] { return new Plugin({rateHz, kChannels}, map); });
        },
    // [audio-thread & real-time]
    .connect_port = [](LV2_Handle handle, uint32_t port, void* data) { plugin(handle).connect(port, data); },
    // [main-thread & !active]
    .activate = [](LV2_Handle handle) { plugin(handle).activate(); },
    // [audio-thread & real-time & active]
    .run = [](LV2_Handle handle, uint32_t frames) { plugin(handle).run(frames); },
    // [main-thread & active & !processing]
    .deactivate = [](LV2_Handle handle) { plugin(handle).deactivate(); },
    // [main-thread & !active]
    .cleanup = [](LV2_Handle handle) { delete &plugin(handle); },
    // [thread-safe]
    .extension_data = [](const char* uri) -> const void* {
      return std::string_view(uri) == LV2_STATE__interface ? &kState : nullptr;
    },
};

// [main-thread]
constexpr LV2UI_Idle_Interface kIdle{[](LV2UI_Handle handle) {
  return attempt("run the editor", 0, [&] {
    view(handle).idle();
    return 0;
  });
}};

// [main-thread] JUCE lets the user resize only an editor that has this. The host passes the editor's own handle.
constexpr LV2UI_Resize kResize{nullptr, [](LV2UI_Feature_Handle handle, int width, int height) {
                                 view(handle).resize({width, height});
                                 return 0;
                               }};

constexpr LV2_Options_Interface kOptions{
    // [main-thread]
    .get = [](LV2_Handle, LV2_Options_Option*) -> uint32_t { return LV2_OPTIONS_ERR_BAD_KEY; },
    // [main-thread]
    .set = [](LV2_Handle handle, const LV2_Options_Option* options) -> uint32_t {
      view(handle).setOptions(options);
      return LV2_OPTIONS_SUCCESS;
    },
};

constexpr LV2UI_Descriptor kView{
    .URI = kEditorUri,
    // [main-thread]
    .instantiate =
        [](const LV2UI_Descriptor*, const char*, const char*, LV2UI_Write_Function write, LV2UI_Controller controller,
           LV2UI_Widget* widget, const LV2_Feature* const* features) {
          return attempt<LV2UI_Handle>("open the editor", nullptr, [&] {
            auto* made = new View(write, controller, features);
            *widget = made->widget();
            return made;
          });
        },
    // [main-thread]
    .cleanup = [](LV2UI_Handle handle) { delete &view(handle); },
    // [main-thread]
    .port_event =
        [](LV2UI_Handle handle, uint32_t port, uint32_t size, uint32_t format, const void* data) {
          if (format == 0 && size == sizeof(float)) view(handle).portChanged(port, *static_cast<const float*>(data));
        },
    // [thread-safe]
    .extension_data = [](const char* uri) -> const void* {
      if (std::string_view(uri) == LV2_UI__resize) return &kResize;
      if (std::string_view(uri) == LV2_OPTIONS__interface) return &kOptions;
      return std::string_view(uri) == LV2_UI__idleInterface ? &kIdle : nullptr;
    },
};

}  // namespace
}  // namespace bantam::lv2

// [thread-safe]
LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(uint32_t index) {
  return index == 0 ? &bantam::lv2::kPlugin<2> : index == 1 ? &bantam::lv2::kPlugin<1> : nullptr;
}

// [thread-safe]
LV2_SYMBOL_EXPORT const LV2UI_Descriptor* lv2ui_descriptor(uint32_t index) {
  return index == 0 ? &bantam::lv2::kView : nullptr;
}
