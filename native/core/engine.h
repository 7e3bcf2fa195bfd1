#pragma once

#include <optional>

#include "core/channel.h"
#include "core/link.h"
#include "core/settings.h"

namespace bantam {

// One run of the Node process, from its start to its loss. The supervisor's thread only.
// plugin/control/messages.ts lists what the two say to each other.
class Engine {
 public:
  // Throws if the process cannot be started. `forEditor` gets the editor's messages, on another thread.
  Engine(const std::filesystem::path& runtime, Settings& settings, Link& link,
         std::function<void(std::string_view)> forEditor);

  // The format that it is ready to play.
  const std::optional<Format>& format() const { return format_; }
  // Has it build a chain. The link must be held. False if it fails.
  bool prepare(Format format, bool warmUp);
  // After `prepare` has failed: whether it got as far as the warm-up, and not through it.
  bool failedInWarmUp() const { return link_.exchange().warmingUp != 0; }
  // Sends the preset and the editor's memory, if they have changed.
  void followDocuments();
  // Opens and closes the editor's server, and tells it what has changed. `opening` counts the openings, and is 0 while
  // the editor is closed. `edits` is how many of this opening's edits the settings hold.
  void followEditor(uint32_t opening, uint32_t edits, uint32_t restarts, std::optional<Format> playing);

 private:
  void receive(std::string_view line);

  Settings& settings_;
  Link& link_;
  const std::function<void(std::string_view)> forEditor_;
  std::optional<Format> format_;
  uint32_t revision_ = 0;
  uint32_t opening_ = 0;
  std::string lastStatus_;
  Channel channel_;
};

}  // namespace bantam
