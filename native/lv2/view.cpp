#include "lv2/view.h"

#include <lv2/core/lv2_util.h>
#include <lv2/instance-access/instance-access.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace bantam::lv2 {
namespace {

template <class Data>
Data* feature(const LV2_Feature* const* features, const char* uri) {
  return static_cast<Data*>(lv2_features_data(features, uri));
}

Plugin& pluginOf(const LV2_Feature* const* features) {
  auto* plugin = feature<Plugin>(features, LV2_INSTANCE_ACCESS_URI);
  if (!plugin) throw std::runtime_error("the host gives the editor no access to the instance");
  return *plugin;
}

// `scale` with the factor that the host's options name, if they name one.
Scale withOptions(Scale scale, const LV2_URID_Map* map, const LV2_Options_Option* option) {
  for (; map && option && option->key; option++) {
    if (option->key == map->map(map->handle, LV2_UI__scaleFactor) && option->value &&
        option->type == map->map(map->handle, LV2_ATOM__Float)) {
      scale.display = std::fmin(4, std::fmax(0.5, *static_cast<const float*>(option->value)));
    }
  }
  return scale;
}

}  // namespace

View::View(LV2UI_Write_Function write, LV2UI_Controller controller, const LV2_Feature* const* features)
    : write_(write),
      controller_(controller),
      touch_(feature<LV2UI_Touch>(features, LV2_UI__touch)),
      host_(feature<LV2UI_Resize>(features, LV2_UI__resize)),
      map_(feature<LV2_URID_Map>(features, LV2_URID__map)),
      plugin_(pluginOf(features)),
      scale_(withOptions({}, map_, feature<LV2_Options_Option>(features, LV2_OPTIONS__options))),
      frame_(uintptr_t(feature<void>(features, LV2_UI__parent)), storedPixels(), scale_.toPixels(kSmallestEditor)),
      editor_(plugin_.instance(), *this, frame_.id(), storedPixels(), scale_) {
  plugin_.countEditors(1);
  if (host_) host_->ui_resize(host_->handle, storedPixels().width, storedPixels().height);
}

View::~View() { plugin_.countEditors(-1); }

void View::askForStoredSize() {
  const Size pixels = storedPixels();
  frame_.setHints(pixels, scale_.toPixels(kSmallestEditor));
  frame_.resize(pixels);
  editor_.resize(pixels, scale_);
  if (host_) host_->ui_resize(host_->handle, pixels.width, pixels.height);
}

void View::idle() {
  // A toolkit's window is a pixel wide until it is laid out, which is no size to remember.
  if (const auto pixels = frame_.takeResize(); pixels && pixels->width > 1) editor_.resize(*pixels, scale_);
  // Unlike the plugin, its editor may write the ports, so that the host shows and saves what is in effect.
  const HeldPorts::Slots held = plugin_.heldPorts().takeNew();
  for (uint32_t slot = 0; slot < kParameterCount; slot++) {
    if (held[slot]) performEdit(slot, plugin_.instance().settings().get(slot));
  }
  editor_.idle();
  if (const auto zoom = editor_.takeZoom()) {
    scale_.zoom = *zoom;
    askForStoredSize();
  }
}

void View::resize(Size pixels) {
  if (pixels.width > 1 && pixels.height > 1) frame_.resize(pixels);
}

void View::setOptions(const LV2_Options_Option* options) {
  const double before = scale_.display;
  scale_ = withOptions(scale_, map_, options);
  if (scale_.display != before) askForStoredSize();
}

// While the plugin runs it reads the ports itself, and this news of them would come late.
void View::portChanged(uint32_t port, float value) {
  const auto& ports = plugin_.indices().parameters;
  const auto slot = uint32_t(std::ranges::find(ports, port) - ports);
  if (slot < kParameterCount && !plugin_.instance().isActive()) plugin_.followPort(slot, value);
}

void View::performEdit(uint32_t slot, double value) {
  const float port = toPort(slot, value);
  write_(controller_, plugin_.indices().parameters[slot], sizeof port, 0, &port);
  plugin_.awaitPort(slot);
}

void View::touch(uint32_t slot, bool held) const {
  if (touch_) touch_->touch(touch_->handle, plugin_.indices().parameters[slot], held);
}

}  // namespace bantam::lv2
