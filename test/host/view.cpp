#include "plugin.h"
#include "pluginterfaces/gui/iplugviewcontentscalesupport.h"

namespace host {

View::View(IEditController& controller, const Json& request, Json& events)
    : view_(owned(controller.createView(ViewType::kEditor))), events_(events) {
  if (!view_) throw std::runtime_error("there is no view");
  const auto scalable = query<IPlugViewContentScaleSupport>(view_, IPlugViewContentScaleSupport_iid);
  if (scalable && !request.at("scale").is_null()) scalable->setContentScaleFactor(request.at("scale"));
  ViewRect size;
  view_->getSize(&size);
  window_ = createWindow(size.getWidth(), size.getHeight(), request.at("onScreen"));
  view_->setFrame(this);
  if (view_->isPlatformTypeSupported(window_->type()) != kResultOk ||
      view_->attached(window_->handle(), window_->type()) != kResultOk) {
    view_ = nullptr;
    throw std::runtime_error("the view does not attach");
  }
  view_->getSize(&sizeOnceAttached_);
}

View::~View() {
  view_->removed();
  view_->setFrame(nullptr);
  view_ = nullptr;
}

Json View::describe() {
  ViewRect size;
  view_->getSize(&size);
  return {{"window", uintptr_t(window_->handle())},
          {"width", size.getWidth()},
          {"height", size.getHeight()},
          {"onceAttached", {{"width", sizeOnceAttached_.getWidth()}, {"height", sizeOnceAttached_.getHeight()}}}};
}

Json View::resize(int width, int height) {
  ViewRect size(0, 0, width, height);
  if (view_->canResize() == kResultOk && view_->checkSizeConstraint(&size) == kResultOk) resizeView(view_, &size);
  return describe();
}

void View::pump() {
  window_->pump([&](const std::string& key) { events_.push_back({{"type", "key"}, {"key", key}}); });
}

tresult View::queryInterface(const TUID id, void** result) {
  Query query(id, result);
  window_->offer(query.offer(IPlugFrame_iid, this));
  return query;
}

tresult View::resizeView(IPlugView*, ViewRect* size) {
  window_->resize(size->getWidth(), size->getHeight());
  return view_->onSize(size);
}

}  // namespace host
