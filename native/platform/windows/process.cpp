#include <atomic>
#include <cstdio>
#include <mutex>
#include <thread>
#include <utility>

#include "platform/windows/launch.h"
#include "platform/windows/pipe.h"

namespace bantam::os {
namespace {

constexpr size_t kReadBytes = 16384;

// A crash ends a process with the code of its exception, which is known by its hexadecimal form.
std::string describe(DWORD status) {
  char words[48];
  std::snprintf(words, sizeof words, status > 0xffff ? "was ended by exception 0x%lX" : "exited with status %lu",
                status);
  return words;
}

class ChildProcess final : public Process {
 public:
  explicit ChildProcess(Launch launch) : launch_(std::move(launch)) {
    const Handle input = input_.openChildEnd(), output = output_.openChildEnd();
    // Without the limit, a crashed child would live on behind an error dialog.
    child_ = launchInJob(launch_, {input.get(), output.get(), output.get()}, DETACHED_PROCESS | NORMAL_PRIORITY_CLASS,
                         JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION);
    thread_ = std::thread(&ChildProcess::run, this);
  }

  ~ChildProcess() override {
    ending_ = true;
    SetEvent(wake_.get());
    thread_.join();
  }

  void write(std::string_view bytes) override {
    const std::lock_guard lock(mutex_);
    outbox_ += bytes;
    SetEvent(wake_.get());
  }

 private:
  void run() {
    converse();
    TerminateJobObject(child_.job.get(), 1);
    const DWORD status = exitStatus(child_);
    if (!ending_) launch_.onExit(describe(status));
  }

  void converse() {
    // Of those that are set, a wait reports the first. So a child's last words come before its death.
    const HANDLE watched[] = {output_.event(), input_.event(), wake_.get(), child_.process.get()};
    while (!ending_) {
      if (!output_.isBusy()) output_.begin(std::string(kReadBytes, 0));
      flush();
      if (WaitForMultipleObjects(std::size(watched), watched, FALSE, INFINITE) >= std::size(watched) - 1) return;
      if (const auto bytes = output_.finish()) launch_.onOutput(*bytes);
      input_.finish();
    }
  }

  void flush() {
    const std::lock_guard lock(mutex_);
    if (!input_.isBusy() && !outbox_.empty()) input_.begin(std::exchange(outbox_, {}));
  }

  const Launch launch_;
  const Handle wake_ = createEvent();
  Pipe input_{Pipe::Direction::toChild}, output_{Pipe::Direction::fromChild};
  Child child_;
  std::atomic<bool> ending_ = false;
  std::mutex mutex_;
  std::string outbox_;
  std::thread thread_;
};

}  // namespace

std::unique_ptr<Process> startProcess(Launch launch) { return std::make_unique<ChildProcess>(std::move(launch)); }

}  // namespace bantam::os
