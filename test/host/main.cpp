// A VST3 host for tests and benchmarks. It reads one JSON request a line, and answers each with one line.
#include <condition_variable>
#include <deque>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <mutex>
#include <optional>

#include "plugin.h"

namespace host {
namespace {

std::filesystem::path toPath(const std::string& text) { return std::u8string(text.begin(), text.end()); }

void answer(const Json& request, const char* field, Json value) {
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  std::cout << Json{{"serial", request["serial"]}, {field, std::move(value)}} << std::endl;
}

// Standard input, read on a thread so that the UI thread's timers keep running.
class Lines {
 public:
  ~Lines() { reader_.join(); }

  // Empty at the end of the input.
  std::optional<std::string> next(const std::function<void()>& meanwhile) {
    for (std::unique_lock lock(mutex_);; arrived_.wait_for(lock, std::chrono::milliseconds(5))) {
      meanwhile();
      if (lines_.empty() && !ended_) continue;
      if (lines_.empty()) return {};
      const std::string line = lines_.front();
      lines_.pop_front();
      return line;
    }
  }

 private:
  void read() {
    for (bool more = true; more; arrived_.notify_one()) {
      std::string line;
      more = bool(std::getline(std::cin, line));
      const std::lock_guard lock(mutex_);
      if (more) lines_.push_back(line);
      ended_ = !more;
    }
  }

  std::mutex mutex_;
  std::condition_variable arrived_;
  std::deque<std::string> lines_;
  bool ended_ = false;
  std::thread reader_{&Lines::read, this};
};

class Host {
 public:
  void serve(const Json& request) {
    const std::string action = request.at("do");
    if (action == "play") {
      plugins_.at(request.at("plugin"))->play(request, [request](Json result) { answer(request, "result", result); });
    } else {
      answer(request, "result", perform(action, request));
    }
  }

  void pump() {
    for (auto& [number, plugin] : plugins_) plugin->pump();
  }

 private:
  Json perform(const std::string& action, const Json& request) {
    if (action == "load") return load(request.at("bundle"));
    if (action == "create") {
      plugins_[++created_] = std::make_unique<Plugin>(*module_.value().factory, request.at("hostName"));
      return created_;
    }
    if (action == "destroy") return plugins_.erase(request.at("plugin").get<int>());
    return plugins_.at(request.at("plugin"))->serve(request);
  }

  Json load(const std::string& bundle) {
    plugins_.clear();
    const auto factory = query<IPluginFactory2>(module_.emplace(bundle).factory, IPluginFactory2_iid);
    PClassInfo2 info;
    factory->getClassInfo2(0, &info);
    return {{"name", info.name}, {"categories", info.subCategories}, {"version", info.version}};
  }

  std::optional<Module> module_;
  std::map<int, std::unique_ptr<Plugin>> plugins_;
  int created_ = 0;
};

}  // namespace

std::string readFile(const std::string& path) {
  std::string bytes(std::filesystem::file_size(toPath(path)), 0);
  std::ifstream(toPath(path), std::ios::binary).read(bytes.data(), std::ssize(bytes));
  return bytes;
}

void writeFile(const std::string& path, std::string_view bytes) {
  std::ofstream(toPath(path), std::ios::binary) << bytes;
}

}  // namespace host

int main() {
  std::cin.tie(nullptr);
  host::Host host;
  host::Lines lines;
  while (const auto line = lines.next([&] { host.pump(); })) {
    const host::Json request = host::Json::parse(*line);
    try {
      host.serve(request);
    } catch (const std::exception& error) {
      host::answer(request, "error", error.what());
    }
  }
}
