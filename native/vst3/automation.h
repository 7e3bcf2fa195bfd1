#pragma once

#include "core/player.h"
#include "pluginterfaces/vst/ivstparameterchanges.h"
#include "vst3/unknown.h"

namespace bantam::vst3 {

// Merges a host's queues, one for each parameter, into the order of their frames. Real-time.
// A point starts the parameter's own glide at its frame.
class Queues final : public Automation {
 public:
  Queues(IParameterChanges* changes, Settings& settings);

  std::optional<Change> next(uint32_t endFrame) override;
  // Applies the points that are left: all of them if the block was empty, and any that lie beyond its end.
  void flush();

 private:
  struct Cursor {
    IParamValueQueue* queue;
    uint32_t slot;
    int32 points;
    int32 nextPoint;
    int32 frame;
    ParamValue normalised;
    // False when there is no point left.
    bool advance();
  };

  Settings& settings_;
  std::array<Cursor, kParameterCount> cursors_;
  size_t count_ = 0;
};

}  // namespace bantam::vst3
