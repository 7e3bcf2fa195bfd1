#include "platform/windows/pipe.h"

#include <random>

namespace bantam::os {
namespace {

constexpr DWORD kBufferBytes = 65536;

// Only a pipe with a name can be overlapped.
std::wstring newName() {
  std::random_device random;
  std::wstring name = LR"(\\.\pipe\bantam)";
  for (int word = 0; word < 4; word++) name += L"-" + std::to_wstring(random());
  return name;
}

// It takes one client, so if anyone else came first, openChildEnd fails.
Handle createPipe(const std::wstring& name, bool writes) {
  const DWORD access = writes ? PIPE_ACCESS_OUTBOUND : PIPE_ACCESS_INBOUND;
  return own(CreateNamedPipeW(name.c_str(), access | FILE_FLAG_OVERLAPPED | FILE_FLAG_FIRST_PIPE_INSTANCE,
                              PIPE_REJECT_REMOTE_CLIENTS, 1, kBufferBytes, kBufferBytes, 0, nullptr),
             "cannot create a pipe");
}

}  // namespace

Pipe::Pipe(Direction direction)
    : writes_(direction == Direction::toChild), name_(newName()), pipe_(createPipe(name_, writes_)) {}

Pipe::~Pipe() {
  if (!busy_) return;
  DWORD count;
  CancelIoEx(pipe_.get(), &transfer_);
  GetOverlappedResult(pipe_.get(), &transfer_, &count, TRUE);
}

Handle Pipe::openChildEnd() const {
  // Node sets and asks for the mode of each of its streams.
  const DWORD access = writes_ ? GENERIC_READ | FILE_WRITE_ATTRIBUTES : GENERIC_WRITE | FILE_READ_ATTRIBUTES;
  return own(CreateFileW(name_.c_str(), access, 0, nullptr, OPEN_EXISTING, 0, nullptr), "cannot open a pipe");
}

bool Pipe::begin(std::string bytes) {
  bytes_ = std::move(bytes);
  transfer_ = {};
  transfer_.hEvent = event();
  const DWORD count = DWORD(bytes_.size());
  const bool done = writes_ ? WriteFile(pipe_.get(), bytes_.data(), count, nullptr, &transfer_)
                            : ReadFile(pipe_.get(), bytes_.data(), count, nullptr, &transfer_);
  busy_ = done || GetLastError() == ERROR_IO_PENDING;
  if (!busy_) ResetEvent(event());
  return busy_;
}

std::optional<std::string_view> Pipe::finish() {
  if (!busy_ || WaitForSingleObject(event(), 0) != WAIT_OBJECT_0) return {};
  DWORD count = 0;
  if (!GetOverlappedResult(pipe_.get(), &transfer_, &count, FALSE)) count = 0;
  ResetEvent(event());
  busy_ = false;
  return std::string_view(bytes_).substr(0, count);
}

}  // namespace bantam::os
