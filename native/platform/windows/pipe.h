#pragma once

#include <optional>

#include "platform/windows/win32.h"

namespace bantam::os {

// A pipe to or from a child, with at most one transfer under way. The child's end blocks, as programs expect of their
// standard streams. This end never does, so that one thread can wait for both directions and for the child's death.
class Pipe {
 public:
  enum class Direction { toChild, fromChild };

  explicit Pipe(Direction direction);
  // Cancels the transfer.
  ~Pipe();

  Handle openChildEnd() const;
  // Begins to write the bytes, or to read as many at most. False if the pipe is broken.
  bool begin(std::string bytes);
  bool isBusy() const { return busy_; }
  // Set once the transfer has ended.
  HANDLE event() const { return event_.get(); }
  // The bytes that were transferred, if the transfer has ended.
  std::optional<std::string_view> finish();

 private:
  const bool writes_;
  const std::wstring name_;
  const Handle event_ = createEvent(true);
  const Handle pipe_;
  OVERLAPPED transfer_{};
  std::string bytes_;
  bool busy_ = false;
};

}  // namespace bantam::os
