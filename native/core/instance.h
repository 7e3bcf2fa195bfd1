#pragma once

#include "core/busy_flag.h"
#include "core/player.h"
#include "core/supervisor.h"

namespace bantam {

// One plugin instance, whatever its format. It starts no thread and no process until it is activated or its editor
// opens. Hosts do not all keep the order that their formats lay down, so any two calls may overlap.
// docs/architecture.md explains the tags in square brackets.
class Instance {
 public:
  // `runtime` is the folder that holds Node, the engine and the editor.
  explicit Instance(const std::filesystem::path& runtime);

  // [thread-safe & real-time]
  Settings& settings() { return settings_; }
  const std::filesystem::path& runtime() const { return runtime_; }
  bool isActive() const { return active_; }
  // The next block starts from silence, with no smoothing.
  void reset() { resetWanted_ = true; }

  // [thread-safe] These three wait for a block that is running.
  // Waits until the engine is warm. If it fails, the log says why.
  // At a rate that is not supported there is no engine: the fallback plays, and offline blocks fail.
  bool activate(Format format);
  // The engine stays, so that the next activation is quick.
  void deactivate();
  // Deactivates, and ends the engine now unless an editor is open.
  void shutDown();

  // [audio-thread & real-time], unless the block is offline. False, with silent output, while inactive, during another
  // block, or if an offline block cannot be rendered.
  template <class Sample>
  bool process(const Block<Sample>& block) {
    const std::unique_lock playing(playerLock_, std::try_to_lock);
    if (playing && player_ && active_) return player_->process(block, resetWanted_.exchange(false));
    block.silence(0, block.frames);
    return false;
  }

  // [thread-safe]
  // State that is refused changes nothing, and the log says why.
  bool restoreState(std::string_view bytes);
  // State::preset or State::editorMemory. A preset decides the name and the loudspeaker, and sets no parameter.
  void setDocument(std::string State::*document, std::string json);

  // [thread-safe] Throws if the system has no memory or thread to give.
  std::shared_ptr<Supervisor> supervisor();

 private:
  void stopPlaying();
  void announceDocuments();

  const std::filesystem::path runtime_;
  Settings settings_;
  // Held throughout an activation or a deactivation.
  std::mutex activationMutex_;
  std::mutex supervisorMutex_;
  std::shared_ptr<Supervisor> supervisor_;
  BusyFlag playerLock_;
  std::unique_ptr<Player> player_;
  std::atomic<bool> active_ = false, resetWanted_ = false;
};

}  // namespace bantam
