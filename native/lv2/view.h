#pragma once

#include <lv2/options/options.h>
#include <lv2/ui/ui.h>

#include "core/editor.h"
#include "lv2/frame.h"
#include "lv2/plugin.h"

namespace bantam::lv2 {

// The editor as an LV2 UI. [main-thread]
class View final : Editor::Listener {
 public:
  // Throws.
  View(LV2UI_Write_Function write, LV2UI_Controller controller, const LV2_Feature* const* features);
  ~View();

  LV2UI_Widget widget() const { return reinterpret_cast<LV2UI_Widget>(frame_.id()); }
  void idle();
  void resize(Size pixels);
  void setOptions(const LV2_Options_Option* options);
  void portChanged(uint32_t port, float value);

 private:
  void beginEdit(uint32_t slot) override { touch(slot, true); }
  void performEdit(uint32_t slot, double value) override;
  void endEdit(uint32_t slot) override { touch(slot, false); }
  void stateChanged() override { plugin_.announceChange(); }

  void touch(uint32_t slot, bool held) const;
  Size storedPixels() const { return scale_.toPixels(Editor::sizeOf(plugin_.instance().settings())); }
  void askForStoredSize();

  const LV2UI_Write_Function write_;
  const LV2UI_Controller controller_;
  const LV2UI_Touch* const touch_;
  const LV2UI_Resize* const host_;
  const LV2_URID_Map* const map_;
  Plugin& plugin_;
  Scale scale_;
  Frame frame_;
  Editor editor_;
};

}  // namespace bantam::lv2
