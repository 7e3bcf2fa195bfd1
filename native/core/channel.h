#pragma once

#include <optional>

#include "platform/os.h"

namespace bantam {

// A line of words with a space between them: a name and its arguments. The last may be text with spaces of its own.
class Message {
 public:
  explicit Message(std::string_view name) : line_(name) {}
  Message& operator<<(std::string_view text);
  Message& operator<<(double number);
  const std::string& line() const { return line_; }

 private:
  std::string line_;
};

// Reads a message from its start.
class Words {
 public:
  explicit Words(std::string_view line) : rest_(line) {}
  std::string_view word();
  // Empty unless the next word is a finite number.
  std::optional<double> number();
  // Empty unless the next word is a number from 0 up to, but not including, `limit`.
  std::optional<uint32_t> index(uint32_t limit = UINT32_MAX);
  std::string_view rest() const { return rest_; }

 private:
  std::string_view rest_;
};

// A child process that takes and sends messages. It marks its own with a leading "@"; all else that it prints is
// logged.
class Channel {
 public:
  // `onMessage` is called like the Launch's own callbacks. Throws if the child cannot be started.
  Channel(std::string name, os::Launch launch, std::function<void(std::string_view)> onMessage);
  // Any thread. Never waits for the child.
  void send(const Message& message) { process_->write(message.line() + '\n'); }

 private:
  void receive(std::string_view bytes);

  const std::string name_;
  const std::function<void(std::string_view)> onMessage_;
  std::string pending_;
  std::unique_ptr<os::Process> process_;
};

// A path in the UTF-8 that messages, arguments and the log use.
std::string toUtf8(const std::filesystem::path& path);

}  // namespace bantam
