#pragma once

#include <condition_variable>
#include <thread>

#include "core/engine.h"

namespace bantam {

// A thread that starts an engine when the audio or the editor first needs one, and replaces one that is lost.
// [thread-safe]
class Supervisor {
 public:
  Supervisor(std::filesystem::path runtime, Settings& settings);
  ~Supervisor();

  Link& link() { return link_; }

  // Waits until an engine is ready for this format. If none can be, it logs why and gives false.
  bool activate(Format format);
  void deactivate();
  // Has it pass on a changed document.
  void wake() { wakeUp_->signal(); }

  // Gives the number of this opening, which ends any earlier one.
  uint32_t openEditor();
  void closeEditor(uint32_t opening);
  // What the engine has said for the editor since the last call, with "lost" where an engine ended.
  std::vector<std::string> takeEditorMessages(uint32_t opening);
  void acknowledgeEdits(uint32_t edits);

 private:
  struct Wishes {
    std::optional<Format> format;
    uint32_t activation = 0;
    uint32_t opening = 0;
    uint32_t edits = 0;
    bool quit = false;
  };

  template <class Change>
  void wish(Change change);
  void run();
  // Gives the time by which it must be called again.
  os::Clock::time_point step(const Wishes& wishes);
  bool isFit();
  bool provide(std::optional<Format> format);
  void discard();
  void stop();
  void answer(uint32_t activation, bool ready);
  void queueForEditor(std::string_view message);

  const std::filesystem::path runtime_;
  Settings& settings_;
  const std::unique_ptr<os::Event> wakeUp_ = os::createLocalEvent();
  Link link_{*wakeUp_};

  std::mutex mutex_;
  std::condition_variable answered_;
  Wishes wishes_;
  uint32_t openings_ = 0;
  uint32_t answeredActivation_ = 0;
  std::vector<std::string> editorMessages_;

  // The thread's own.
  std::unique_ptr<Engine> engine_;
  os::Clock::time_point startedAt_, retryAt_;
  // Losses of an engine that was playing, and losses in a row with no audio between them.
  uint32_t restarts_ = 0;
  int failures_ = 0;
  // For the next engine alone.
  bool skipWarmUp_ = false;

  std::thread thread_{&Supervisor::run, this};
};

}  // namespace bantam
