#pragma once

#include "core/player.h"
#include "core/supervisor.h"

namespace bantam {

// One plugin instance, whatever its format. It starts no thread and no process until it is activated or its editor
// opens. "Main" is any thread but the audio thread.
class Instance {
 public:
  // `runtime` is the folder that holds Node, the engine and the editor.
  explicit Instance(const std::filesystem::path& runtime);

  // Any thread.
  Settings& settings() { return settings_; }
  const std::filesystem::path& runtime() const { return runtime_; }
  bool isActive() const { return active_; }

  // Main; never during `process`. Waits until the engine is warm. If it fails, the log says why.
  // At a rate that is not supported there is no engine: the fallback plays, and offline blocks fail.
  bool activate(Format format);
  // The engine stays for a few seconds, in case the host activates again.
  void deactivate();
  // Deactivates, and ends the engine now unless an editor is open.
  void shutDown();

  // Any thread; while active. The next block starts from silence, with no glide.
  void reset() { player_->reset(); }
  // The audio thread. Real-time, unless the block is offline. False, with silent output, while inactive or if an
  // offline block cannot be rendered.
  template <class Sample>
  bool process(const Block<Sample>& block) {
    if (active_) return player_->process(block);
    block.silence(0, block.frames);
    return false;
  }

  // Main; at any time.
  std::string saveState() const { return encodeState(settings_.state()); }
  // State that is refused changes nothing, and the log says why.
  bool restoreState(std::string_view bytes);
  // State::preset or State::editorMemory. A preset decides the name and the loudspeaker, and sets no parameter.
  void setDocument(std::string State::*document, std::string json);

  // Main. Throws if the system has no memory or thread to give.
  std::shared_ptr<Supervisor> supervisor();

 private:
  void announceDocuments();

  const std::filesystem::path runtime_;
  Settings settings_;
  std::mutex mutex_;
  std::shared_ptr<Supervisor> supervisor_;
  std::unique_ptr<Player> player_;
  std::atomic<bool> active_ = false;
};

}  // namespace bantam
