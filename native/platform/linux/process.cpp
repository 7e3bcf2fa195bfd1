#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <sys/eventfd.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <mutex>
#include <system_error>
#include <thread>

#include "platform/linux/shared_memory.h"
#include "platform/os.h"

namespace bantam::os {
namespace {

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }
  operator int() const { return number_; }

 private:
  const int number_;
};

std::system_error cannotStart(const Launch& launch, int error) {
  return {error, std::generic_category(), "cannot start " + launch.program.string()};
}

std::vector<std::string> environmentFor(const Launch& launch) {
  std::vector<std::string> kept;
  for (char** entry = environ; entry && *entry; entry++) {
    const std::string_view variable = *entry;
    const auto begins = [&](std::string_view prefix) { return variable.starts_with(prefix); };
    if (std::ranges::none_of(launch.hiddenVariables, begins)) kept.emplace_back(variable);
  }
  return kept;
}

std::vector<char*> pointersTo(std::vector<std::string>& strings) {
  std::vector<char*> pointers;
  for (std::string& string : strings) pointers.push_back(string.data());
  pointers.push_back(nullptr);
  return pointers;
}

void closeFrom(int first) {
  if (syscall(SYS_close_range, first, ~0u, 0) == 0) return;
  rlimit limit{};  // Linux before 5.9
  getrlimit(RLIMIT_NOFILE, &limit);
  for (rlim_t number = first; number < std::min<rlim_t>(limit.rlim_cur, 1 << 20); number++) close(int(number));
}

struct Child {
  char* const* arguments;
  char* const* environment;
  const char* folder;
  int socket;
  int memory;
  pid_t host = getpid();
  volatile int error = 0;
};

// Runs in the host's memory between vfork and exec, so it makes system calls and nothing else.
[[noreturn]] void become(Child& child) {
  // This signal comes when the *thread* that forked ends, which is why that thread lives as long as the child.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != child.host) _exit(1);
  setpgid(0, 0);
  setThreadPriority(0);

  // Either may have one of the numbers that are about to be filled.
  const int socket = fcntl(child.socket, F_DUPFD, kChildMemoryDescriptor + 1);
  const int memory = child.memory < 0 ? -1 : fcntl(child.memory, F_DUPFD, kChildMemoryDescriptor + 1);
  for (int standard = 0; standard < 3; standard++) dup2(socket, standard);
  if (dup2(memory, kChildMemoryDescriptor) < 0) close(kChildMemoryDescriptor);
  closeFrom(kChildMemoryDescriptor + 1);

  const struct sigaction byDefault {};
  for (int signal = 1; signal < NSIG; signal++) sigaction(signal, &byDefault, nullptr);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  if (!*child.folder || chdir(child.folder) == 0) execve(child.arguments[0], child.arguments, child.environment);
  child.error = errno;
  _exit(127);
}

// posix_spawn cannot ask for a signal at the parent's death, and fork would copy the page tables of a whole DAW.
[[gnu::noinline]] pid_t spawn(Child& child) {
  const pid_t pid = vfork();
  if (pid == 0) become(child);
  if (pid < 0) child.error = errno;
  return pid;
}

// Kills the child with all that it started, and says how it ended.
std::string reap(pid_t pid) {
  kill(-pid, SIGKILL);
  int status = 0;
  while (waitpid(pid, &status, 0) < 0) {
    if (errno != EINTR) return "ended";  // The host reaps children itself.
  }
  return WIFSIGNALED(status) ? "was ended by signal " + std::to_string(WTERMSIG(status))
                             : "exited with status " + std::to_string(WEXITSTATUS(status));
}

class ChildProcess final : public Process {
 public:
  explicit ChildProcess(Launch launch) : launch_(std::move(launch)) {
    // Where vfork is really fork, as under ThreadSanitizer, the child cannot say why it failed.
    if (wake_ < 0 || access(launch_.program.c_str(), X_OK) != 0) throw cannotStart(launch_, errno);
    std::promise<int> started;
    std::future<int> outcome = started.get_future();
    thread_ = std::thread(&ChildProcess::run, this, std::move(started));
    if (const int error = outcome.get()) {
      thread_.join();
      throw cannotStart(launch_, error);
    }
  }

  ~ChildProcess() override {
    ending_ = true;
    eventfd_write(wake_, 1);
    thread_.join();
  }

  void write(std::string_view bytes) override {
    const std::lock_guard lock(mutex_);
    outbox_ += bytes;
    eventfd_write(wake_, 1);
  }

 private:
  void run(std::promise<int> started) {
    // No handler of the host's may run in the child while it shares the host's memory.
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, nullptr);

    std::vector<std::string> arguments = launch_.arguments;
    arguments.insert(arguments.begin(), launch_.program);
    std::vector<std::string> environment = environmentFor(launch_);
    const std::vector<char*> argv = pointersTo(arguments), envp = pointersTo(environment);
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) return started.set_value(errno);
    const Descriptor socket(ends[0]);
    Child child{argv.data(), envp.data(), launch_.folder.c_str(), ends[1],
                launch_.memory ? descriptorOf(*launch_.memory) : -1};
    const pid_t pid = spawn(child);
    close(ends[1]);
    const int error = child.error;
    started.set_value(error);
    if (pid < 0) return;
    if (!error) converse(socket, pid);
    const std::string how = reap(pid);
    if (!error && !ending_) launch_.onExit(how);
  }

  void converse(int socket, pid_t pid) {
    // The child's own children may hold the socket open after it has died. Linux before 5.3 has only the socket.
    const Descriptor death(int(syscall(SYS_pidfd_open, pid, 0)));
    while (!ending_) {
      const short events = flush(socket) ? POLLIN : POLLIN | POLLOUT;
      pollfd watched[] = {{socket, events, 0}, {wake_, POLLIN, 0}, {death, POLLIN, 0}};
      if (poll(watched, std::size(watched), -1) < 0) continue;
      eventfd_t count;
      if (watched[1].revents) eventfd_read(wake_, &count);
      char bytes[16384];
      const ssize_t length = recv(socket, bytes, sizeof bytes, MSG_DONTWAIT);
      if (length > 0) {
        launch_.onOutput({bytes, size_t(length)});
      } else if (length == 0 || errno != EAGAIN || watched[2].revents) {
        return;
      }
    }
  }

  // True if nothing is left to send.
  bool flush(int socket) {
    const std::lock_guard lock(mutex_);
    if (outbox_.empty()) return true;
    const ssize_t sent = send(socket, outbox_.data(), outbox_.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
    if (sent > 0) outbox_.erase(0, size_t(sent));
    if (sent < 0 && errno != EAGAIN) outbox_.clear();
    return outbox_.empty();
  }

  const Launch launch_;
  const Descriptor wake_{eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)};
  std::atomic<bool> ending_ = false;
  std::mutex mutex_;
  std::string outbox_;
  std::thread thread_;
};

}  // namespace

std::unique_ptr<Process> startProcess(Launch launch) { return std::make_unique<ChildProcess>(std::move(launch)); }

}  // namespace bantam::os
