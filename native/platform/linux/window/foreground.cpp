#include "platform/linux/window/foreground.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "platform/linux/window/graphs.h"

namespace bantam::window {
namespace {

constexpr double kUnitsPerPixel = 8;
constexpr float kUnitsPerWhole = 8192;

// In the screen's pixels.
struct Box {
  int left, top, width, height;
  bool operator==(const Box&) const = default;

  bool meets(const Box& other) const {
    return left < other.left + other.width && other.left < left + width && top < other.top + other.height &&
           other.top < top + height;
  }
};

// A part of the page that lies over the shapes.
struct Cover {
  Box box;
  double radius;
  bool operator==(const Cover&) const = default;
};

// A box that has a colour, or else graphs.
struct Shape {
  Box box;
  Colour colour;
  std::vector<Graph> graphs;
  bool operator==(const Shape&) const = default;
};

struct Layer {
  Shape shape{};
  // Of the graphs.
  std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)> image{nullptr, cairo_surface_destroy};
};

std::vector<Cover> covers;
std::vector<Layer> layers;

// Past the end, every word is 0.
class Reader {
 public:
  Reader(std::span<const int16_t> words, double scale) : words_(words), scale_(scale) {}

  bool done() const { return words_.empty(); }

  std::vector<Cover> covers() {
    std::vector<Cover> covers(count());
    for (Cover& cover : covers) cover = {box(), length()};
    return covers;
  }

  Shape shape() {
    Shape shape{box(), 0, {}};
    shape.graphs.resize(std::min(count(), kMaxGraphs));
    for (Graph& each : shape.graphs) each = graph(shape.box);
    if (shape.graphs.empty()) shape.colour = colour();
    return shape;
  }

 private:
  int16_t word() {
    if (done()) return 0;
    const int16_t first = words_.front();
    words_ = words_.subspan(1);
    return first;
  }
  size_t count() { return size_t(std::max<int>(0, word())); }
  double length() { return std::max<int>(0, word()) * scale_ / kUnitsPerPixel; }
  int edge() { return int(std::lround(length())); }
  float part() { return word() / kUnitsPerWhole; }

  Box box() {
    const int left = edge(), top = edge(), right = edge(), bottom = edge();
    return {left, top, std::max(0, right - left), std::max(0, bottom - top)};
  }

  Colour colour() {
    const uint8_t red = word(), green = word(), blue = word();
    return red << 16 | green << 8 | blue;
  }

  Graph graph(const Box& in) {
    Graph graph{colour(), part(), float(length()), {}, 0, {}};
    graph.washes.resize(count());
    for (Wash& wash : graph.washes) wash = {colour(), part(), part() * in.height, part()};
    const float span = part() * in.width;
    graph.points.resize(count());
    for (float& point : graph.points) point = part() * in.height;
    if (graph.points.size() > 1) graph.step = span / (graph.points.size() - 1);
    return graph;
  }

  std::span<const int16_t> words_;
  double scale_;
};

void damage(GtkWidget* view, const Box& box, int fromRow = 0) {
  gtk_widget_queue_draw_area(view, box.left, box.top + fromRow, box.width, box.height - fromRow);
}

void change(GtkWidget* view, Layer& layer, Shape shape) {
  const Box box = shape.box;
  int fromRow = 0;
  if (layer.image && !shape.graphs.empty() && box == layer.shape.box) {
    fromRow = std::min(topRow(layer.shape.graphs, box.height), topRow(shape.graphs, box.height));
  } else {
    damage(view, layer.shape.box);
    layer.image.reset();
    if (!shape.graphs.empty())
      layer.image.reset(cairo_image_surface_create(CAIRO_FORMAT_ARGB32, box.width, box.height));
  }
  damage(view, box, fromRow);
  layer.shape = std::move(shape);
  if (!layer.image) return;
  cairo_surface_flush(layer.image.get());
  auto* pixels = reinterpret_cast<Pixel*>(cairo_image_surface_get_data(layer.image.get()));
  if (!pixels) return layer.image.reset();
  drawGraphs(layer.shape.graphs, pixels, box.width, box.height, fromRow);
  cairo_surface_mark_dirty(layer.image.get());
}

// In whole pixels, since Cairo needs a mask for any other clip.
void subtract(cairo_region_t* region, const Cover& cover) {
  const auto& [left, top, width, height] = cover.box;
  const int radius = std::min({int(cover.radius), width / 2, height / 2});
  for (int row = 0; row <= radius; row++) {
    const double rise = std::max(0.0, radius - row - 0.5);
    const int inset = int(std::lround(radius - std::sqrt(radius * radius - rise * rise)));
    const cairo_rectangle_int_t part{left + inset, top + row, width - 2 * inset, height - 2 * row};
    cairo_region_subtract_rectangle(region, &part);
  }
}

}  // namespace

void setForeground(GtkWidget* view, std::span<const int16_t> words, double scale) {
  Reader reader(words, scale);
  if (std::vector<Cover> others = reader.covers(); others != covers) {
    covers.swap(others);
    for (const Cover& cover : covers) damage(view, cover.box);
    for (const Cover& cover : others) damage(view, cover.box);
  }
  size_t count = 0;
  for (; !reader.done(); count++) {
    if (count == layers.size()) layers.emplace_back();
    if (Shape shape = reader.shape(); shape != layers[count].shape) change(view, layers[count], std::move(shape));
  }
  for (; layers.size() > count; layers.pop_back()) damage(view, layers.back().shape.box);
}

gboolean drawForeground(GtkWidget*, cairo_t* context) {
  cairo_save(context);
  for (const auto& [shape, image] : layers) {
    const auto& [left, top, width, height] = shape.box;
    const cairo_rectangle_int_t whole{left, top, width, height};
    cairo_region_t* open = cairo_region_create_rectangle(&whole);
    for (const Cover& cover : covers)
      if (cover.box.meets(shape.box)) subtract(open, cover);
    gdk_cairo_region(context, open);
    cairo_region_destroy(open);
    const auto channel = [&](int shift) { return (shape.colour >> shift & 255) / 255.0; };
    image ? cairo_set_source_surface(context, image.get(), left, top)
          : cairo_set_source_rgb(context, channel(16), channel(8), channel(0));
    cairo_fill(context);
  }
  cairo_restore(context);
  return FALSE;
}

}  // namespace bantam::window
