#pragma once

#include "core/declarations.h"
#include "platform/os.h"

namespace bantam {

// The editor's zoom belongs to the user's screen and eyes, and not to a session. So it is kept in a file beside the
// log.
double rememberedZoom();
void rememberZoom(double zoom);

// How many of the screen's pixels make one CSS pixel. [main-thread]
struct Scale {
  // The system's, until the host names one.
  double display = os::displayScale();
  double zoom = rememberedZoom();

  double factor() const { return display * zoom; }
  Size toPixels(Size size) const;
  Size fromPixels(Size pixels) const;
};

}  // namespace bantam
