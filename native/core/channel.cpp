#include "core/channel.h"

#include <charconv>
#include <cmath>

#include "core/log.h"

namespace bantam {

Message& Message::operator<<(std::string_view text) {
  line_.append(" ").append(text);
  return *this;
}

Message& Message::operator<<(double number) {
  char digits[32];
  return *this << std::string_view(digits,
                                   std::to_chars(digits, std::end(digits), number, std::chars_format::general, 17).ptr);
}

std::string_view Words::word() {
  const std::string_view first = rest_.substr(0, rest_.find(' '));
  rest_.remove_prefix(std::min(first.size() + 1, rest_.size()));
  return first;
}

std::optional<double> Words::number() {
  const std::string_view digits = word();
  double value = NAN;
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::optional<uint32_t> Words::index(uint32_t limit) {
  const double value = number().value_or(-1);
  return value >= 0 && value < limit ? std::optional(uint32_t(value)) : std::nullopt;
}

Channel::Channel(std::string name, os::Launch launch, std::function<void(std::string_view)> onMessage)
    : name_(std::move(name)), onMessage_(std::move(onMessage)) {
  // The host's working folder may have been deleted. On Windows, a child in it would also keep it from being deleted.
  launch.folder = launch.program.parent_path();
  launch.onOutput = [this](std::string_view bytes) { receive(bytes); };
  launch.onExit = [this, onExit = std::move(launch.onExit)](const std::string& how) {
    receive("\n");
    log("the " + name_ + " " + how);
    onExit(how);
  };
  process_ = os::startProcess(std::move(launch));
}

void Channel::receive(std::string_view bytes) {
  for (size_t end; (end = bytes.find('\n')) != bytes.npos; bytes.remove_prefix(end + 1)) {
    pending_ += bytes.substr(0, end);
    if (pending_.starts_with('@')) {
      onMessage_(std::string_view(pending_).substr(1));
    } else if (!pending_.empty()) {
      log(name_ + ": " + pending_.substr(0, 1000));
    }
    pending_.clear();
  }
  pending_ += bytes;
}

std::string toUtf8(const std::filesystem::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

}  // namespace bantam
