#include "core/instance.h"

#include "core/log.h"

namespace bantam {
namespace {

// Links are followed once, so that an engine that restarts after an update is still the one that fits this shim.
std::filesystem::path resolve(const std::filesystem::path& folder) {
  std::error_code error;
  const std::filesystem::path real = std::filesystem::canonical(folder, error);
  return error ? folder : real;
}

}  // namespace

Instance::Instance(const std::filesystem::path& runtime) : runtime_(resolve(runtime)) {}

std::shared_ptr<Supervisor> Instance::supervisor() {
  const std::lock_guard lock(mutex_);
  if (!supervisor_) supervisor_ = std::make_shared<Supervisor>(runtime_, settings_);
  return supervisor_;
}

bool Instance::activate(Format format) {
  active_ = false;
  const bool plausible = format.rateHz >= kMinRateHz / 16 && format.rateHz <= kMaxRateHz * 16;
  if (!plausible || format.channels < 1 || format.channels > kMaxChannels) {
    log((Message("cannot activate at") << format.rateHz << "Hz with" << format.channels << "channels").line());
    return false;
  }
  try {
    player_ = std::make_unique<Player>(format, settings_, supervisor()->link());
    active_ = !isSupported(format.rateHz) || supervisor()->activate(format);
    if (!isSupported(format.rateHz)) {
      log((Message("the sound is not processed at")
           << format.rateHz << "Hz, only from" << kMinRateHz << "to" << kMaxRateHz << "Hz")
              .line());
    }
  } catch (const std::exception& error) {
    log(std::string("cannot activate: ") + error.what());
  }
  return active_;
}

void Instance::deactivate() {
  if (active_.exchange(false)) supervisor()->deactivate();
}

void Instance::shutDown() {
  deactivate();
  player_.reset();
  const std::lock_guard lock(mutex_);
  if (supervisor_.use_count() == 1) supervisor_.reset();
}

bool Instance::restoreState(std::string_view bytes) {
  try {
    settings_.restore(decodeState(bytes));
  } catch (const std::exception& error) {
    log(std::string("the state was refused: ") + error.what());
    return false;
  }
  announceDocuments();
  return true;
}

void Instance::setDocument(std::string State::*document, std::string json) {
  settings_.setDocument(document, std::move(json));
  announceDocuments();
}

void Instance::announceDocuments() {
  const std::lock_guard lock(mutex_);
  if (supervisor_) supervisor_->wake();
}

}  // namespace bantam
