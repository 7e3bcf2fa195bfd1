// Nothing here has a name that another program could open. The key lists handles, which keep their numbers in a child.
#include "platform/windows/shared_memory.h"

#include <algorithm>
#include <cstdio>

namespace bantam::os {
namespace {

// An event has no owner, so a process that dies while it waits or signals leaves it in working order.
class Win32Event final : public Event {
 public:
  explicit Win32Event(Handle event) : event_(std::move(event)) {}

  void signal() override { SetEvent(handle()); }

  bool wait(Clock::time_point deadline) override {
    // A wait may time out up to one tick of the system's timer early.
    for (;;) {
      const int64_t leftMs = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now()).count();
      const DWORD outcome = WaitForSingleObject(handle(), DWORD(std::clamp<int64_t>(leftMs, 0, INFINITE)));
      if (outcome != WAIT_TIMEOUT || Clock::now() >= deadline) return outcome == WAIT_OBJECT_0;
    }
  }

  HANDLE handle() const { return event_.get(); }

 private:
  const Handle event_;
};

class Mapping final : public SharedMemory {
 public:
  Mapping(Handle section, Handle request, Handle reply, size_t bytes)
      : section_(std::move(section)),
        request_(std::move(request)),
        reply_(std::move(reply)),
        view_(MapViewOfFile(section_.get(), FILE_MAP_WRITE, 0, 0, bytes)) {
    if (!view_) throw failure("cannot map the shared memory");
    // Spares the audio thread page faults. It works without, if the process may lock no more.
    VirtualLock(view_, bytes);
  }

  ~Mapping() override { UnmapViewOfFile(view_); }

  void* data() override { return view_; }
  Event& requestEvent() override { return request_; }
  Event& replyEvent() override { return reply_; }
  std::array<HANDLE, 3> handles() const { return {section_.get(), request_.handle(), reply_.handle()}; }

  std::string key() const override {
    std::string numbers;
    for (const HANDLE handle : handles()) numbers += (numbers.empty() ? "" : ",") + std::to_string(uintptr_t(handle));
    return numbers;
  }

 private:
  const Handle section_;
  Win32Event request_, reply_;
  void* const view_;
};

}  // namespace

std::unique_ptr<Event> createLocalEvent() { return std::make_unique<Win32Event>(createEvent()); }

std::unique_ptr<SharedMemory> createSharedMemory(size_t bytes) {
  Handle section = own(CreateFileMappingW(INVALID_HANDLE_VALUE, nullptr, PAGE_READWRITE, 0, DWORD(bytes), nullptr),
                       "cannot create the shared memory");
  return std::make_unique<Mapping>(std::move(section), createEvent(), createEvent(), bytes);
}

std::unique_ptr<SharedMemory> openSharedMemory(const std::string& key, size_t bytes) {
  unsigned long long section, request, reply;
  if (std::sscanf(key.c_str(), "%llu,%llu,%llu", &section, &request, &reply) != 3) {
    throw std::runtime_error("\"" + key + "\" is no key of shared memory");
  }
  return std::make_unique<Mapping>(Handle(HANDLE(section)), Handle(HANDLE(request)), Handle(HANDLE(reply)), bytes);
}

std::array<HANDLE, 3> handlesOf(const SharedMemory& memory) { return static_cast<const Mapping&>(memory).handles(); }

}  // namespace bantam::os
