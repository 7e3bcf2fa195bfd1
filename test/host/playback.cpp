#include <deque>

#include "platform/os.h"
#include "plugin.h"
#include "pluginterfaces/vst/ivstparameterchanges.h"

namespace host {
namespace {

using bantam::os::Clock;

struct Queue final : Held<IParamValueQueue> {
  ParamID id = 0;
  std::vector<std::pair<int32, ParamValue>> points;

  ParamID PLUGIN_API getParameterId() override { return id; }
  int32 PLUGIN_API getPointCount() override { return int32(points.size()); }
  tresult PLUGIN_API addPoint(int32, ParamValue, int32&) override { return kNotImplemented; }
  tresult PLUGIN_API getPoint(int32 index, int32& frame, ParamValue& value) override {
    std::tie(frame, value) = points.at(index);
    return kResultOk;
  }
};

struct Changes final : Held<IParameterChanges> {
  std::deque<Queue> queues;

  void add(ParamID id, int32 frame, ParamValue value) {
    const auto found = std::ranges::find(queues, id, &Queue::id);
    Queue& queue = found == queues.end() ? queues.emplace_back() : *found;
    queue.id = id;
    queue.points.emplace_back(frame, value);
  }

  int32 PLUGIN_API getParameterCount() override { return int32(queues.size()); }
  IParamValueQueue* PLUGIN_API getParameterData(int32 index) override { return &queues.at(index); }
  IParamValueQueue* PLUGIN_API addParameterData(const ParamID&, int32&) override { return nullptr; }
};

// A bus's buffers, in both sample sizes.
class Bus {
 public:
  Bus(int32 channels, const ProcessSetup& setup)
      : wide_(setup.symbolicSampleSize == kSample64),
        memory_(channels, std::vector<double>(setup.maxSamplesPerBlock, NAN)) {
    for (auto& channel : memory_) pointers_.push_back(channel.data());
    buffers.numChannels = channels;
    buffers.channelBuffers64 = pointers_.data();
  }

  void write(int32 channel, const double* from, int32 frames) {
    if (wide_) std::copy_n(from, frames, pointers_[channel]);
    if (!wide_) std::copy_n(from, frames, reinterpret_cast<float*>(pointers_[channel]));
  }

  void read(int32 channel, double* to, int32 frames) {
    if (wide_) std::copy_n(pointers_[channel], frames, to);
    if (!wide_) std::copy_n(reinterpret_cast<float*>(pointers_[channel]), frames, to);
  }

  AudioBusBuffers buffers;

 private:
  const bool wide_;
  std::vector<std::vector<double>> memory_;
  std::vector<double*> pointers_;
};

}  // namespace

void Plugin::awaitPlayback() {
  if (playback_.joinable()) playback_.join();
}

void Plugin::play(const Json& request, std::function<void(Json)> answer) {
  awaitPlayback();
  playback_ = std::thread([=, this] { answer(playNow(request)); });
}

Json Plugin::playNow(const Json& request) {
  const std::string bytes = readFile(request.at("file"));
  const auto* input = reinterpret_cast<const double*>(bytes.data());
  const int64_t length = std::ssize(bytes) / int64_t(sizeof(double)) / inputs_;
  const int64_t total = length * request.at("repeats").get<int64_t>();
  std::vector<double> output(length * outputs_);
  const std::vector<int32> blocks = request.at("blocks");
  const std::vector<std::tuple<int64_t, ParamID, ParamValue>> points = request.at("changes");
  const bool paced = request.at("paced");

  Bus out(outputs_, setup_), separateIn(inputs_, setup_);
  Bus& in = request.at("inPlace") ? out : separateIn;
  AudioBusBuffers inBuffers = in.buffers;
  inBuffers.numChannels = inputs_;
  ProcessData data;
  data.processMode = request.at("offline").is_null() ? setup_.processMode
                     : request.at("offline")         ? kOffline
                                                     : kRealtime;
  data.symbolicSampleSize = setup_.symbolicSampleSize;
  data.numInputs = data.numOutputs = 1;
  data.inputs = &inBuffers;
  data.outputs = &out.buffers;

  const bool prioritised = bantam::os::setThreadPriority(request.at("priority"));
  std::vector<double> micros;
  Offences offences{};
  int failures = 0;
  auto point = points.begin();
  const auto began = Clock::now();
  for (int64_t done = 0; done < total || micros.empty(); done += data.numSamples) {
    const int64_t at = length ? done % length : 0;
    const int32 frames = data.numSamples = int32(std::min<int64_t>(blocks[micros.size() % blocks.size()], length - at));
    Changes changes;
    for (; point != points.end() && (std::get<0>(*point) < done + frames || total == 0); point++) {
      changes.add(std::get<1>(*point), int32(std::get<0>(*point) - done), std::get<2>(*point));
    }
    data.inputParameterChanges = &changes;
    for (int32 channel = 0; channel < inputs_; channel++) in.write(channel, input + channel * length + at, frames);
    if (paced) std::this_thread::sleep_until(began + std::chrono::duration<double>(double(done) / setup_.sampleRate));

    startWatching();
    const auto start = Clock::now();
    failures += processor_->process(data) != kResultOk;
    const auto end = Clock::now();
    const Offences seen = stopWatching();

    offences = {offences.allocations + seen.allocations, offences.locks + seen.locks};
    micros.push_back(std::chrono::duration<double, std::micro>(end - start).count());
    for (int32 channel = 0; channel < outputs_; channel++)
      out.read(channel, output.data() + channel * length + at, frames);
  }
  bantam::os::setThreadPriority(0);
  writeFile(request.at("file"), {reinterpret_cast<const char*>(output.data()), output.size() * sizeof(double)});
  return {{"micros", micros},        {"failures", failures},       {"allocations", offences.allocations},
          {"locks", offences.locks}, {"prioritised", prioritised}, {"channels", outputs_}};
}

}  // namespace host
