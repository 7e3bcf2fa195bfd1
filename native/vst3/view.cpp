#include "vst3/view.h"

#include <algorithm>
#include <utility>

#include "core/log.h"

namespace bantam::vst3 {
namespace {

constexpr uint32_t kTickMs = 16;

}  // namespace

tresult View::queryInterface(const TUID id, void** result) {
  return Query(id, result)
      .offer<IPlugView>(FUnknown_iid, this)
      .offer<IPlugView>(IPlugView_iid, this)
      .offer<IPlugViewContentScaleSupport>(IPlugViewContentScaleSupport_iid, this);
}

tresult View::isPlatformTypeSupported(FIDString type) {
  return resultOf(type && std::string_view(type) == kPlatformType);
}

tresult View::setFrame(IPlugFrame* frame) {
  frame_ = frame;
  return kResultOk;
}

tresult View::attached(void* parent, FIDString type) {
  if (!parent || editor_ || isPlatformTypeSupported(type) != kResultOk) return kResultFalse;
  try {
    pixels_ = pixels();
    timer_ = startTimer(frame_, kTickMs, [this] { tick(); });
    editor_ = std::make_shared<Editor>(instance_, *controller_, uintptr_t(parent), *pixels_, scale_);
    feignsSmallest_ = controller_->hostIsArdour();
    return kResultOk;
  } catch (const std::exception& error) {
    log(std::string("cannot open the editor: ") + error.what());
    removed();
    return kResultFalse;
  }
}

tresult View::removed() {
  timer_.reset();
  editor_.reset();
  pixels_.reset();
  feignsSmallest_ = false;
  controller_->announceLatency();
  return kResultOk;
}

// A host may close and release the view from within any call to it.
void View::tick() {
  const IPtr<IPlugView> alive(this);
  if (const std::shared_ptr<Editor> editor = editor_) {
    editor->idle();
    const std::optional<double> zoom = editor->takeZoom();
    scale_.zoom = zoom.value_or(scale_.zoom);
    if (std::exchange(feignsSmallest_, false) || zoom) askForStoredSize();
  }
  controller_->announceLatency();
}

void View::askForStoredSize() {
  const Size wanted = storedPixels();
  ViewRect rect(0, 0, wanted.width, wanted.height);
  if (frame_) frame_->resizeView(this, &rect);
  // Not every host answers with onSize.
  onSize(&rect);
}

tresult View::getSize(ViewRect* rect) {
  if (!rect) return kInvalidArgument;
  const Size size = feignsSmallest_ ? smallestPixels() : pixels();
  *rect = ViewRect(0, 0, size.width, size.height);
  return kResultOk;
}

tresult View::checkSizeConstraint(ViewRect* rect) {
  if (!rect) return kInvalidArgument;
  const Size smallest = smallestPixels();
  if (os::fixedEditorSize()) *rect = ViewRect(rect->left, rect->top, rect->left, rect->top);
  rect->right = rect->left + std::max(rect->getWidth(), smallest.width);
  rect->bottom = rect->top + std::max(rect->getHeight(), smallest.height);
  return kResultOk;
}

tresult View::onSize(ViewRect* rect) {
  if (!rect || rect->getWidth() < 1 || rect->getHeight() < 1) return kInvalidArgument;
  if (feignsSmallest_) return kResultOk;
  pixels_ = Size{rect->getWidth(), rect->getHeight()};
  if (editor_) editor_->resize(*pixels_, scale_);
  return kResultOk;
}

tresult View::setContentScaleFactor(ScaleFactor factor) {
  if (!(factor >= 0.5 && factor <= 8)) return kInvalidArgument;
  if (std::exchange(scale_.display, factor) != factor) askForStoredSize();
  return kResultOk;
}

}  // namespace bantam::vst3
