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
  const std::lock_guard lock(supervisorMutex_);
  if (!supervisor_) supervisor_ = std::make_shared<Supervisor>(runtime_, settings_);
  return supervisor_;
}

bool Instance::activate(Format format) {
  const std::lock_guard lock(activationMutex_);
  stopPlaying();
  const bool plausible = format.rateHz >= kMinRateHz / 16 && format.rateHz <= kMaxRateHz * 16;
  if (!plausible || format.channels < 1 || format.channels > kMaxChannels) {
    log((Message("cannot activate at") << format.rateHz << "Hz with" << format.channels << "channels").line());
    return false;
  }
  try {
    auto player = std::make_unique<Player>(format, settings_, supervisor()->link());
    {
      const std::lock_guard playing(playerLock_);
      player_ = std::move(player);
    }
    active_ = !isSupported(format.rateHz) || supervisor()->activate(format);
    if (!isSupported(format.rateHz)) {
      log((Message("audio is not processed at")
           << format.rateHz << "Hz, only from" << kMinRateHz << "to" << kMaxRateHz << "Hz")
              .line());
    }
  } catch (const std::exception& error) {
    log(std::string("cannot activate: ") + error.what());
  }
  return active_;
}

void Instance::stopPlaying() {
  const bool wasActive = active_.exchange(false);
  {
    // An offline block may be waiting for an engine, so the supervisor must go on providing one until it has ended.
    const std::lock_guard playing(playerLock_);
    player_.reset();
  }
  if (wasActive) supervisor()->deactivate();
}

void Instance::deactivate() {
  const std::lock_guard lock(activationMutex_);
  stopPlaying();
}

void Instance::shutDown() {
  const std::lock_guard activation(activationMutex_);
  stopPlaying();
  const std::lock_guard lock(supervisorMutex_);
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
  const std::lock_guard lock(supervisorMutex_);
  if (supervisor_) supervisor_->wake();
}

}  // namespace bantam
