#pragma once

#include <bitset>

#include "core/instance.h"
#include "core/scale.h"

namespace bantam {

// An open editor: its window, and the way from its page to the settings and the host. [main-thread]
// It works whether the instance is active or not. Only the newest Editor of an instance is connected.
class Editor {
 public:
  // Called from `idle` and the destructor. The settings already hold the change.
  class Listener {
   public:
    virtual void beginEdit(uint32_t slot) = 0;
    virtual void performEdit(uint32_t slot, double value) = 0;
    virtual void endEdit(uint32_t slot) = 0;
    // Something other than a parameter has changed, so the session needs saving.
    virtual void stateChanged() = 0;

   protected:
    ~Listener() = default;
  };

  // The size that an editor opens with, and the nearest that it can take, in CSS pixels.
  static Size sizeOf(const Settings& settings) { return constrain(settings.editorSize().value_or(kDefaultEditor)); }
  static Size constrain(Size size);

  // `parent` is the system's handle of the host's window, of `pixels` of the screen. Throws.
  Editor(Instance& instance, Listener& listener, uintptr_t parent, Size pixels, Scale scale);
  ~Editor();

  // To be called about 60 times a second.
  void idle();
  void resize(Size pixels, Scale scale);
  // The zoom that the user has chosen since the last call. It is remembered already; the caller resizes the window.
  std::optional<double> takeZoom();

 private:
  void takeMessages();
  void receive(Words words);
  void edit(std::string_view name, Words words);
  void setGesture(uint32_t slot, bool held);
  void endGestures();

  Instance& instance_;
  Listener& listener_;
  const std::shared_ptr<Supervisor> supervisor_;
  const std::unique_ptr<os::EditorWindow> window_;
  const uint32_t opening_;
  // Edits count only after this opening's address: until then they may be an earlier page's.
  bool connected_ = false;
  std::optional<uint32_t> shownRevision_;
  std::bitset<kParameterCount> gestures_;
};

}  // namespace bantam
