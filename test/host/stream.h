#pragma once

#include "plugin.h"
#include "pluginterfaces/base/ibstream.h"

namespace host {

// It moves few bytes at a time, as a host's stream may.
class Stream final : public Held<IBStream> {
 public:
  std::string bytes;

  tresult PLUGIN_API read(void* to, int32 wanted, int32* done) override {
    *done = int32(bytes.copy(static_cast<char*>(to), std::min(wanted, kMaxBytes), position_));
    position_ += *done;
    return kResultOk;
  }
  tresult PLUGIN_API write(void* from, int32 wanted, int32* done) override {
    bytes.append(static_cast<char*>(from), *done = std::min(wanted, kMaxBytes));
    return kResultOk;
  }
  tresult PLUGIN_API seek(int64, int32, int64*) override { return kNotImplemented; }
  tresult PLUGIN_API tell(int64*) override { return kNotImplemented; }

 private:
  static constexpr int32 kMaxBytes = 500;
  size_t position_ = 0;
};

}  // namespace host
