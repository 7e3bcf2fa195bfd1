#pragma once

#include "core/player.h"
#include "pluginterfaces/vst/ivstparameterchanges.h"
#include "vst3/unknown.h"

namespace bantam::vst3 {

// Merges a host's queues, one for each parameter, into the order of their frames. [audio-thread & real-time]
// A number's point ends a straight line from the point before, or from frame -1 (see ivstparameterchanges.h). So its
// change is given where that line starts. A switch or a choice changes at the point's own frame.
class Queues final : public Automation {
 public:
  Queues(IParameterChanges* changes, int32 blockFrames, Settings& settings);

  std::optional<Change> next(uint32_t endFrame) override;
  // Applies the points that are left: all of them if the block was empty, and any that lie beyond its end.
  void flush();

 private:
  struct Cursor {
    IParamValueQueue* queue;
    uint32_t slot;
    int32 points;
    int32 nextPoint = 0;
    // The present point, and the frame at which its change begins.
    int32 frame = -1;
    ParamValue normalised = 0;
    uint32_t start = 0;
    // False when there is no point left.
    bool advance();
  };

  uint32_t rampFramesOf(const Cursor& cursor) const;

  Settings& settings_;
  const int32 blockFrames_;
  std::array<Cursor, kParameterCount> cursors_;
  size_t count_ = 0;
};

}  // namespace bantam::vst3
