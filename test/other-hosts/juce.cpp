// Usage: juce-host BUNDLE|URI STEP... A host on JUCE's own hosting classes. It takes these steps in turn:
//   prepare | offline | live    sets up at 48 kHz; turns JUCE's offline mode on or off
//   set NAME VALUE | get NAME   a parameter, from 0 to 1
//   play FILE                   replaces the file's 32-bit floats, one channel after the other, by the output
//   reopen                      saves the state, and restores it into a new instance
//   latency                     prints it
//   edit                        opens the editor, and prints whether the user can resize it, its width and height
//   resize WIDTH HEIGHT         resizes the editor
//   await FILE                  keeps the editor running until the file exists
#include <juce_audio_processors/juce_audio_processors.h>

#include <iostream>

// JUCE's own build tools write these.
namespace juce {
const char* juce_compilationDate = __DATE__;
const char* juce_compilationTime = __TIME__;
}  // namespace juce

namespace {

using namespace juce;

constexpr double kRateHz = 48000;
constexpr int kBlockFrames = 512;

void runLoop(int ms) { MessageManager::getInstance()->runDispatchLoopUntil(ms); }

class Host {
 public:
  explicit Host(const String& identifier) {
    formats_.addDefaultFormats();
    OwnedArray<PluginDescription> found;
    for (AudioPluginFormat* format : formats_.getFormats()) {
      format->searchPathsForPlugins(format->getDefaultLocationsToSearch(), true);
      if (found.isEmpty()) format->findAllTypesForFile(found, identifier);
    }
    if (found.isEmpty()) throw std::runtime_error("JUCE finds no such plugin");
    description_ = *found[0];
    load();
  }

  // `next` gives each of the step's arguments.
  void take(const String& step, const std::function<String()>& next) {
    if (step == "prepare") return plugin_->prepareToPlay(kRateHz, kBlockFrames);
    if (step == "offline" || step == "live") return plugin_->setNonRealtime(step == "offline");
    if (step == "get") return print(parameter(next()).getValue());
    if (step == "play") return play(File(next()));
    if (step == "latency") return print(plugin_->getLatencySamples());
    if (step == "edit") return edit();
    if (step == "set") {
      AudioProcessorParameter& chosen = parameter(next());
      return chosen.setValueNotifyingHost(next().getFloatValue());
    }
    if (step == "await") {
      for (const File file(next()); !file.exists();) runLoop(100);
      return runLoop(1500);
    }
    if (step == "resize") {
      const int width = next().getIntValue();
      editor_->setSize(width, next().getIntValue());
      return runLoop(1500);
    }
    MemoryBlock state;
    plugin_->getStateInformation(state);
    if (step != "reopen") throw std::runtime_error("there is no step " + step.toStdString());
    load();
    plugin_->setStateInformation(state.getData(), int(state.getSize()));
  }

 private:
  static void print(double value) { std::cout << value << std::endl; }

  void load() {
    String error;
    editor_.reset();
    plugin_ = formats_.createPluginInstance(description_, kRateHz, kBlockFrames, error);
    if (!plugin_) throw std::runtime_error(error.toStdString());
  }

  AudioProcessorParameter& parameter(const String& name) {
    for (AudioProcessorParameter* each : plugin_->getParameters()) {
      if (each->getName(100) == name) return *each;
    }
    throw std::runtime_error("there is no parameter " + name.toStdString());
  }

  void play(const File& file) {
    MemoryBlock bytes;
    file.loadFileAsData(bytes);
    const int frames = int(bytes.getSize() / sizeof(float) / 2);
    float* const channels[] = {static_cast<float*>(bytes.getData()), static_cast<float*>(bytes.getData()) + frames};
    MidiBuffer midi;
    for (int at = 0; at < frames; at += kBlockFrames) {
      AudioBuffer<float> block(channels, 2, at, std::min(kBlockFrames, frames - at));
      plugin_->processBlock(block, midi);
    }
    file.replaceWithData(bytes.getData(), bytes.getSize());
  }

  void edit() {
    editor_.reset(plugin_->createEditorIfNeeded());
    if (!editor_) throw std::runtime_error("there is no editor");
    editor_->addToDesktop(0);
    editor_->setVisible(true);
    runLoop(1500);
    print(editor_->isResizable());
    print(editor_->getWidth());
    print(editor_->getHeight());
  }

  AudioPluginFormatManager formats_;
  PluginDescription description_;
  std::unique_ptr<AudioPluginInstance> plugin_;
  std::unique_ptr<AudioProcessorEditor> editor_;
};

}  // namespace

int main(int count, char** arguments) try {
  const ScopedJuceInitialiser_GUI initialiser;
  int at = 1;
  const auto next = [&] { return String::fromUTF8(at < count ? arguments[at++] : ""); };
  Host host(next());
  while (at < count) host.take(next(), next);
} catch (const std::exception& error) {
  std::cerr << error.what() << std::endl;
  return 1;
}
