// What the window draws over the page: the spectra, and the bars of the meters and gauges. WebKit takes several times
// as long over the same pixels, because it paints each change into fresh shared memory, with all that lies around it.
// ui/picture/foreground.ts describes the shapes and has their format. All of this is on GTK's thread.
#pragma once

#include <gtk/gtk.h>

#include <cstdint>
#include <span>

namespace bantam::window {

// Replaces the shapes, and has `view` draw what has changed. `scale` is the screen's pixels for each of the page's.
void setForeground(GtkWidget* view, std::span<const int16_t> words, double scale);

// For the view's signal "draw", after the view's own handler.
gboolean drawForeground(GtkWidget* view, cairo_t* context);

}  // namespace bantam::window
