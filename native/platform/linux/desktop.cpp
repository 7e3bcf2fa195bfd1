// What the user's desktop has and is set to.
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <sstream>

#include "core/channel.h"
#include "platform/linux/xcb.h"

namespace bantam::os {
namespace {

// What `xrdb -query` prints. Empty if there is no display.
std::string xResources() try {
  constexpr uint32_t kMaxWords = 1 << 18;
  const XcbConnection x;
  const auto request =
      XCB(get_property)(x.server, false, x.root(), XCB_ATOM_RESOURCE_MANAGER, XCB_ATOM_STRING, 0, kMaxWords);
  const std::unique_ptr<xcb_get_property_reply_t, void (*)(void*)> reply(
      XCB(get_property_reply)(x.server, request, nullptr), std::free);
  if (!reply) return "";
  const auto* text = static_cast<const char*>(XCB(get_property_value)(reply.get()));
  return {text, size_t(XCB(get_property_value_length)(reply.get()))};
} catch (const std::runtime_error&) {
  return "";
}

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value ? value : "";
}

}  // namespace

// Desktops publish their scale for X11 programs as Xft.dpi. Users of a bare window manager often set GDK_SCALE.
double displayScale() {
  double scale = Words(variable("GDK_SCALE")).number().value_or(1);
  std::istringstream resources(xResources());
  for (std::string word; resources >> word;) {
    if (word == "Xft.dpi:" && resources >> word) scale = std::max(scale, Words(word).number().value_or(0) / 96);
  }
  return std::clamp(scale, 1.0, 4.0);
}

std::filesystem::path findAppBrowser() {
  for (const char* name : {"chromium", "chromium-browser", "google-chrome", "microsoft-edge"}) {
    std::istringstream folders(variable("PATH"));
    for (std::string folder; std::getline(folders, folder, ':');) {
      const std::filesystem::path program = std::filesystem::path(folder) / name;
      if (program.is_absolute() && access(program.c_str(), X_OK) == 0) return program;
    }
  }
  return {};
}

}  // namespace bantam::os
