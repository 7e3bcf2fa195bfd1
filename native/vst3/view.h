#pragma once

#include "pluginterfaces/gui/iplugviewcontentscalesupport.h"
#include "vst3/controller.h"
#include "vst3/system.h"

namespace bantam::vst3 {

// The editor as a VST3 host sees it. Every call is for the host's UI thread, attached or not.
class View final : public Counted<IPlugView, IPlugViewContentScaleSupport> {
 public:
  View(Instance& instance, Controller& controller) : instance_(instance), controller_(&controller) {}

  tresult PLUGIN_API queryInterface(const TUID id, void** result) override;
  tresult PLUGIN_API isPlatformTypeSupported(FIDString type) override;
  tresult PLUGIN_API setFrame(IPlugFrame* frame) override;
  tresult PLUGIN_API attached(void* parent, FIDString type) override;
  tresult PLUGIN_API removed() override;

  tresult PLUGIN_API getSize(ViewRect* rect) override;
  tresult PLUGIN_API canResize() override { return resultOf(!os::fixedEditorSize()); }
  tresult PLUGIN_API checkSizeConstraint(ViewRect* rect) override;
  tresult PLUGIN_API onSize(ViewRect* rect) override;
  tresult PLUGIN_API setContentScaleFactor(ScaleFactor factor) override;

  // The window takes its input from the system, and passes the keys that it does not use to the host's window.
  tresult PLUGIN_API onWheel(float) override { return kResultFalse; }
  tresult PLUGIN_API onKeyDown(char16, int16, int16) override { return kResultFalse; }
  tresult PLUGIN_API onKeyUp(char16, int16, int16) override { return kResultFalse; }
  tresult PLUGIN_API onFocus(TBool) override { return kResultOk; }

 private:
  Size toPixels(Size size) const;
  // What the window has, or would open with.
  Size pixels() const { return pixels_.value_or(toPixels(Editor::sizeOf(instance_.settings()))); }
  void tick();

  Instance& instance_;
  // Keeps the instance alive, too.
  const IPtr<Controller> controller_;
  IPlugFrame* frame_ = nullptr;
  double scale_ = 1;
  std::optional<Size> pixels_;
  std::shared_ptr<Editor> editor_;
  std::unique_ptr<Timer> timer_;
};

}  // namespace bantam::vst3
