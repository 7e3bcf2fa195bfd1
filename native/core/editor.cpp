#include "core/editor.h"

#include <algorithm>
#include <utility>

#include "core/parameters.h"

namespace bantam {

Size Editor::constrain(Size size) {
  if (const auto fixed = os::fixedEditorSize()) return {fixed->width, fixed->height};
  constexpr int kLargest = 8192;
  return {std::clamp(size.width, kSmallestEditor.width, kLargest),
          std::clamp(size.height, kSmallestEditor.height, kLargest)};
}

Editor::Editor(Instance& instance, Listener& listener, uintptr_t parent, Size pixels, Scale scale)
    : instance_(instance),
      listener_(listener),
      supervisor_(instance.supervisor()),
      window_(os::openEditorWindow(parent, instance.runtime())),
      opening_(supervisor_->openEditor()) {
  window_->resize(pixels.width, pixels.height, scale.factor(), scale.zoom);
}

Editor::~Editor() {
  takeMessages();
  endGestures();
  supervisor_->closeEditor(opening_);
}

void Editor::resize(Size pixels, Scale scale) {
  window_->resize(pixels.width, pixels.height, scale.factor(), scale.zoom);
  // The size that another system has stored is kept for it.
  if (os::fixedEditorSize()) return;
  instance_.settings().setEditorSize(constrain(scale.fromPixels(pixels)));
}

std::optional<double> Editor::takeZoom() {
  const std::optional<double> chosen = window_->takeZoom();
  if (!chosen) return {};
  const double zoom = std::clamp(*chosen, kMinZoom, kMaxZoom);
  rememberZoom(zoom);
  return zoom;
}

void Editor::idle() {
  takeMessages();
  const uint32_t revision = instance_.settings().revision();
  if (std::exchange(shownRevision_, revision) != revision)
    window_->showPresetName(presetName(instance_.settings().state()));
  window_->idle();
}

void Editor::takeMessages() {
  for (const std::string& line : supervisor_->takeEditorMessages(opening_)) receive(Words(line));
}

void Editor::receive(Words words) {
  const std::string_view name = words.word();
  if (name == "address") {
    connected_ = words.index() == opening_;
    if (connected_) window_->show(std::string(words.rest()));
  } else if (name == "lost") {
    connected_ = false;
    endGestures();
    supervisor_->acknowledgeEdits(0);
  } else if (connected_ && (name == "begin" || name == "end")) {
    if (const auto slot = words.index(kParameterCount)) setGesture(*slot, name == "begin");
  } else if (const auto count = words.index(); connected_ && count) {
    edit(name, words);
    supervisor_->acknowledgeEdits(*count);
  }
}

void Editor::edit(std::string_view name, Words words) {
  if (name == "preset" || name == "memory") {
    instance_.setDocument(name == "preset" ? &State::preset : &State::editorMemory, std::string(words.rest()));
    return listener_.stateChanged();
  }
  const std::optional<uint32_t> slot = words.index(kParameterCount);
  const std::optional<double> wanted = words.number();
  if (!slot || !wanted) return;
  const double value = bantam::constrain(kParameters[*slot], *wanted);
  instance_.settings().set(*slot, value);
  listener_.performEdit(*slot, value);
  // Some hosts take no notice of a parameter that they cannot automate.
  if (!kParameters[*slot].automatable) listener_.stateChanged();
}

void Editor::setGesture(uint32_t slot, bool held) {
  if (gestures_[slot] == held) return;
  gestures_[slot] = held;
  held ? listener_.beginEdit(slot) : listener_.endEdit(slot);
}

void Editor::endGestures() {
  for (uint32_t slot = 0; slot < kParameterCount; slot++) setGesture(slot, false);
}

}  // namespace bantam
