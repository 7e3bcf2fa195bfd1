#pragma once

#include "pluginterfaces/gui/iplugviewcontentscalesupport.h"
#include "vst3/controller.h"
#include "vst3/system.h"

namespace bantam::vst3 {

// The editor as a VST3 host sees it.
class View final : public Counted<IPlugView, IPlugViewContentScaleSupport> {
 public:
  View(Instance& instance, Controller& controller) : instance_(instance), controller_(&controller) {}

  // [thread-safe]
  tresult PLUGIN_API queryInterface(const TUID id, void** result) override;

  // [main-thread]
  tresult PLUGIN_API isPlatformTypeSupported(FIDString type) override;
  tresult PLUGIN_API setFrame(IPlugFrame* frame) override;
  tresult PLUGIN_API getSize(ViewRect* rect) override;
  tresult PLUGIN_API canResize() override { return resultOf(!os::fixedEditorSize()); }
  tresult PLUGIN_API checkSizeConstraint(ViewRect* rect) override;
  tresult PLUGIN_API onSize(ViewRect* rect) override;
  tresult PLUGIN_API setContentScaleFactor(ScaleFactor factor) override;

  // [main-thread & !attached]
  tresult PLUGIN_API attached(void* parent, FIDString type) override;

  // [main-thread & attached]
  tresult PLUGIN_API removed() override;
  // The window takes its input from the system, and passes the keys that it does not use to the host's window.
  tresult PLUGIN_API onWheel(float) override { return kResultFalse; }
  tresult PLUGIN_API onKeyDown(char16, int16, int16) override { return kResultFalse; }
  tresult PLUGIN_API onKeyUp(char16, int16, int16) override { return kResultFalse; }
  tresult PLUGIN_API onFocus(TBool) override { return kResultOk; }

 private:
  Size storedPixels() const { return scale_.toPixels(Editor::sizeOf(instance_.settings())); }
  Size smallestPixels() const { return scale_.toPixels(Editor::constrain(kSmallestEditor)); }
  // What the window has, or would open with.
  Size pixels() const { return pixels_.value_or(storedPixels()); }
  void askForStoredSize();
  void tick();

  Instance& instance_;
  // Keeps the instance alive, too.
  const IPtr<Controller> controller_;
  IPlugFrame* frame_ = nullptr;
  Scale scale_;
  // Ardour takes the size that a view has just after `attached` as its minimum. So until the first tick it is told the
  // smallest, and then asked for the real one.
  bool feignsSmallest_ = false;
  std::optional<Size> pixels_;
  std::shared_ptr<Editor> editor_;
  std::unique_ptr<Timer> timer_;
};

}  // namespace bantam::vst3
