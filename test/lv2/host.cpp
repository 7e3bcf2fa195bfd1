// Usage: lv2-host MODULE. An LV2 host with a window, which plays silence and shows the editor. It reads the lines
// "set PORT VALUE" and "resize WIDTH HEIGHT", and prints what the plugin and its editor tell it.
#include <X11/Xlib.h>
#include <dlfcn.h>
#include <lv2/atom/util.h>
#include <lv2/instance-access/instance-access.h>
#include <lv2/ui/ui.h>
#include <lv2/urid/urid.h>
#include <poll.h>

#include <algorithm>
#include <cstdio>
#include <string>
#include <vector>

#include "lv2.generated.h"

namespace {

Display* display;
Window window;
std::vector<std::string> uris;
float ports[bantam::kStereoPorts.count];
LV2_Handle instance;
const LV2_Descriptor* plugin;

void setPort(uint32_t port, float value) { plugin->connect_port(instance, port, &(ports[port] = value)); }

int resize(void*, int width, int height) {
  XResizeWindow(display, window, width, height);
  return !XSync(display, False);
}

LV2_URID map(void*, const char* uri) {
  if (std::ranges::find(uris, uri) == uris.end()) uris.emplace_back(uri);
  return LV2_URID(std::ranges::find(uris, uri) - uris.begin() + 1);
}

void play() {
  alignas(8) char buffer[256];
  auto* notices = reinterpret_cast<LV2_Atom_Sequence*>(buffer);
  notices->atom.size = sizeof buffer - sizeof(LV2_Atom);
  plugin->connect_port(instance, bantam::kStereoPorts.notices, notices);
  plugin->run(instance, 768);
  LV2_ATOM_SEQUENCE_FOREACH(notices, event) {
    std::printf("notice %s\n", uris[reinterpret_cast<LV2_Atom_Object*>(&event->body)->body.otype - 1].c_str());
  }
}

bool obey() {
  char line[100];
  pollfd input{0, POLLIN, 0};
  if (poll(&input, 1, 16) <= 0) return true;
  if (!std::fgets(line, sizeof line, stdin)) return false;
  float first = 0, second = 0;
  if (std::sscanf(line, "set %f %f", &first, &second) == 2) setPort(uint32_t(first), second);
  if (std::sscanf(line, "resize %f %f", &first, &second) == 2) resize(nullptr, int(first), int(second));
  return true;
}

}  // namespace

int main(int, char** arguments) {
  for (FILE* stream : {stdin, stdout}) std::setvbuf(stream, nullptr, _IONBF, 0);
  void* module = dlopen(arguments[1], RTLD_NOW);
  plugin = reinterpret_cast<LV2_Descriptor_Function>(dlsym(module, "lv2_descriptor"))(0);
  const auto* editor = reinterpret_cast<LV2UI_DescriptorFunction>(dlsym(module, "lv2ui_descriptor"))(0);
  display = XOpenDisplay(nullptr);
  window = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
  XMapWindow(display, window);
  XSync(display, False);

  LV2_URID_Map mapper{nullptr, map};
  const LV2_Feature mapping{LV2_URID__map, &mapper}, *const pluginFeatures[] = {&mapping, nullptr};
  instance = plugin->instantiate(plugin, 48000, "", pluginFeatures);
  plugin->activate(instance);

  LV2UI_Resize resizer{nullptr, resize};
  LV2UI_Touch toucher{nullptr, [](void*, uint32_t port, bool held) { std::printf("touch %u %d\n", port, held); }};
  const LV2_Feature access{LV2_INSTANCE_ACCESS_URI, instance}, parent{LV2_UI__parent, reinterpret_cast<void*>(window)},
      resizing{LV2_UI__resize, &resizer},
      touching{LV2_UI__touch, &toucher}, *const features[] = {&mapping,  &access,   &parent,
                                                              &resizing, &touching, nullptr};
  const auto write = [](void*, uint32_t port, uint32_t, uint32_t, const void* value) {
    setPort(port, *static_cast<const float*>(value));
    std::printf("write %u %g\n", port, ports[port]);
  };
  LV2UI_Widget widget;
  const LV2UI_Handle view = editor->instantiate(editor, plugin->URI, "", write, nullptr, &widget, features);
  if (!view) return 1;
  const auto* idler = static_cast<const LV2UI_Idle_Interface*>(editor->extension_data(LV2_UI__idleInterface));
  while (obey()) {
    play();
    idler->idle(view);
  }
  // Some hosts destroy their window first.
  XCloseDisplay(display);
  editor->cleanup(view);
  plugin->deactivate(instance);
  plugin->cleanup(instance);
}
