#include "lv2/view.h"

#include <lv2/core/lv2_util.h>
#include <lv2/instance-access/instance-access.h>
#include <lv2/options/options.h>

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

double scaleOf(const LV2_Feature* const* features) {
  const auto* map = feature<LV2_URID_Map>(features, LV2_URID__map);
  for (auto* option = feature<LV2_Options_Option>(features, LV2_OPTIONS__options); map && option && option->key;
       option++) {
    if (option->key == map->map(map->handle, LV2_UI__scaleFactor) && option->value &&
        option->type == map->map(map->handle, LV2_ATOM__Float)) {
      return std::fmin(4, std::fmax(0.5, *static_cast<const float*>(option->value)));
    }
  }
  return 1;
}

}  // namespace

View::View(LV2UI_Write_Function write, LV2UI_Controller controller, const LV2_Feature* const* features)
    : write_(write),
      controller_(controller),
      touch_(feature<LV2UI_Touch>(features, LV2_UI__touch)),
      plugin_(pluginOf(features)),
      scale_(scaleOf(features)),
      openingPixels_(toPixels(Editor::sizeOf(plugin_.instance().settings()))),
      frame_(uintptr_t(feature<void>(features, LV2_UI__parent)), openingPixels_, toPixels(kSmallestEditor)),
      editor_(plugin_.instance(), *this, frame_.id(), openingPixels_, scale_) {
  plugin_.countEditors(1);
  if (const auto* host = feature<LV2UI_Resize>(features, LV2_UI__resize)) {
    host->ui_resize(host->handle, openingPixels_.width, openingPixels_.height);
  }
}

View::~View() { plugin_.countEditors(-1); }

Size View::toPixels(Size size) const {
  return {int(std::lround(size.width * scale_)), int(std::lround(size.height * scale_))};
}

void View::idle() {
  // A toolkit's window is a pixel wide until it is laid out, which is no size to remember.
  if (const auto pixels = frame_.takeResize(); pixels && pixels->width > 1) editor_.resize(*pixels, scale_);
  editor_.idle();
}

// While the plugin runs it reads the ports itself, and this news of them would come late.
void View::portChanged(uint32_t port, float value) {
  const auto& ports = plugin_.indices().parameters;
  const auto slot = uint32_t(std::ranges::find(ports, port) - ports);
  Instance& instance = plugin_.instance();
  if (slot < kParameterCount && !instance.isActive()) instance.settings().set(slot, fromPort(slot, value));
}

void View::performEdit(uint32_t slot, double value) {
  const float port = toPort(slot, value);
  write_(controller_, plugin_.indices().parameters[slot], sizeof port, 0, &port);
  plugin_.awaitPorts();
}

void View::touch(uint32_t slot, bool held) const {
  if (touch_) touch_->touch(touch_->handle, plugin_.indices().parameters[slot], held);
}

}  // namespace bantam::lv2
