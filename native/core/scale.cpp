#include "core/scale.h"

#include <cmath>
#include <fstream>

#include "core/log.h"
#include "table.generated.h"

namespace bantam {
namespace {

// It holds a whole number of percent.
std::filesystem::path zoomFile() {
  const std::filesystem::path folder = os::logFolder();
  return folder.empty() ? folder : folder / "zoom";
}

Size scaled(Size size, double factor) {
  return {int(std::lround(size.width * factor)), int(std::lround(size.height * factor))};
}

}  // namespace

double rememberedZoom() {
  int percent = 0;
  std::ifstream(zoomFile()) >> percent;
  const double zoom = percent / 100.0;
  return zoom >= kMinZoom && zoom <= kMaxZoom ? zoom : 1;
}

void rememberZoom(double zoom) {
  std::error_code ignored;
  std::filesystem::create_directories(zoomFile().parent_path(), ignored);
  if (!(std::ofstream(zoomFile()) << std::lround(100 * zoom) << std::endl)) log("cannot store the editor's zoom");
}

Size Scale::toPixels(Size size) const { return scaled(size, factor()); }
Size Scale::fromPixels(Size pixels) const { return scaled(pixels, 1 / factor()); }

}  // namespace bantam
