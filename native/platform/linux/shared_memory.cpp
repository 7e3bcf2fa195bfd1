#include "platform/linux/shared_memory.h"

#include <linux/futex.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <system_error>

namespace bantam::os {
namespace {

using Word = std::atomic<uint32_t>;

// A bare futex has no owner, so a process that dies while it waits or signals leaves the event in working order.
class FutexEvent final : public Event {
 public:
  explicit FutexEvent(Word* shared = nullptr) : word_(shared ? *shared : own_) {}

  void signal() override {
    if (word_.exchange(kRung) == kAwaited) syscall(SYS_futex, &word_, FUTEX_WAKE, 1, nullptr, nullptr, 0);
  }

  bool wait(Clock::time_point deadline) override {
    const int64_t ns = std::chrono::nanoseconds(deadline.time_since_epoch()).count();
    const timespec until{ns / 1'000'000'000, ns % 1'000'000'000};
    const timespec* limit = deadline == Clock::time_point::max() ? nullptr : &until;
    while (word_.exchange(kAwaited) != kRung) {
      const bool woken = syscall(SYS_futex, &word_, FUTEX_WAIT_BITSET, kAwaited, limit, nullptr, ~0u) == 0;
      if (!woken && errno != EAGAIN && errno != EINTR) return word_.exchange(kQuiet) == kRung;
    }
    uint32_t awaited = kAwaited;
    word_.compare_exchange_strong(awaited, kQuiet);
    return true;
  }

 private:
  static constexpr uint32_t kQuiet = 0, kRung = 1, kAwaited = 2;
  Word own_ = kQuiet;
  Word& word_;
};

struct EventWords {
  alignas(64) Word request;
  alignas(64) Word reply;
};

// Closes the descriptor if it cannot be mapped.
EventWords* map(int descriptor, size_t bytes, bool grow) {
  struct stat status {};
  errno = EINVAL;
  const bool sized = grow ? ftruncate(descriptor, static_cast<off_t>(bytes)) == 0
                          : fstat(descriptor, &status) == 0 && static_cast<size_t>(status.st_size) == bytes;
  void* start =
      sized ? mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_POPULATE, descriptor, 0) : MAP_FAILED;
  if (start != MAP_FAILED) return static_cast<EventWords*>(start);
  const int error = errno;
  close(descriptor);
  throw std::system_error(error, std::generic_category(), "cannot map the shared memory");
}

class Mapping final : public SharedMemory {
 public:
  Mapping(int descriptor, size_t bytes, bool grow)
      : descriptor_(descriptor), bytes_(sizeof(EventWords) + bytes), words_(map(descriptor, bytes_, grow)) {}

  ~Mapping() override {
    munmap(words_, bytes_);
    close(descriptor_);
  }

  void* data() override { return words_ + 1; }
  Event& requestEvent() override { return request_; }
  Event& replyEvent() override { return reply_; }
  std::string key() const override { return std::to_string(kChildMemoryDescriptor); }
  int descriptor() const { return descriptor_; }

 private:
  const int descriptor_;
  const size_t bytes_;
  EventWords* const words_;
  FutexEvent request_{&words_->request};
  FutexEvent reply_{&words_->reply};
};

}  // namespace

std::unique_ptr<Event> createLocalEvent() { return std::make_unique<FutexEvent>(); }

std::unique_ptr<SharedMemory> createSharedMemory(size_t bytes) {
  const int descriptor = memfd_create("bantam", MFD_CLOEXEC);
  if (descriptor < 0) throw std::system_error(errno, std::generic_category(), "cannot create the shared memory");
  return std::make_unique<Mapping>(descriptor, bytes, true);
}

std::unique_ptr<SharedMemory> openSharedMemory(const std::string& key, size_t bytes) {
  return std::make_unique<Mapping>(std::stoi(key), bytes, false);
}

int descriptorOf(SharedMemory& memory) { return static_cast<Mapping&>(memory).descriptor(); }

}  // namespace bantam::os
