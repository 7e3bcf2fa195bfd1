#include "platform/linux/window/graphs.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace bantam::window {
namespace {

Pixel blend(Pixel under, Colour colour, float opacity) {
  const Pixel over = 0xff000000 | colour;
  const uint32_t share = uint32_t(std::clamp(opacity, 0.f, 1.f) * 256 + 0.5f);
  // Two channels at a time.
  const auto mix = [&](int shift) {
    constexpr uint32_t kMask = 0x00ff00ff, kHalves = 0x00800080;
    const uint32_t sums = (under >> shift & kMask) * (256 - share) + (over >> shift & kMask) * share + kHalves;
    return (sums >> 8 & kMask) << shift;
  };
  return mix(0) | mix(8);
}

// The graph's height in the middle of each column that it reaches: a quadratic B-spline.
std::vector<float> columnsOf(const Graph& graph, int width) {
  std::vector<float> columns;
  const int last = int(graph.points.size()) - 1;
  for (int x = 0; x < width && x + 0.5f < last * graph.step; x++) {
    const float place = (x + 0.5f) / graph.step + 0.5f;
    const int point = int(place);
    const float past = place - point, here = graph.points[point];
    const float before = graph.points[std::max(0, point - 1)], after = graph.points[std::min(last, point + 1)];
    columns.push_back(here + ((before - here) * (1 - past) * (1 - past) + (after - here) * past * past) / 2);
  }
  return columns;
}

// A row's pixel under each set of graphs. A set has a bit for each graph.
using Shades = std::array<Pixel, 1 << kMaxGraphs>;

Shades shadesOf(const std::vector<Graph>& graphs, int row, int height) {
  Shades shades{};
  for (size_t n = 0; n < graphs.size(); n++) {
    const size_t bit = size_t(1) << n;
    std::copy_n(shades.begin(), bit, shades.begin() + bit);
    for (const Wash& wash : graphs[n].washes) {
      const float faded = row > wash.fadeFrom ? (row - wash.fadeFrom) / (height - wash.fadeFrom) : 0;
      const float opacity = wash.opacity + faded * (wash.footOpacity - wash.opacity);
      for (size_t set = bit; set < 2 * bit; set++) shades[set] = blend(shades[set], wash.colour, opacity);
    }
  }
  return shades;
}

// The square of the distance from a point to the line from (0, 0) to (1, rise).
float squaredDistance(float x, float y, float rise) {
  const float along = std::clamp((x + y * rise) / (1 + rise * rise), 0.f, 1.f);
  return (x - along) * (x - along) + (y - along * rise) * (y - along * rise);
}

// A pixel gets colour by its distance from the nearest piece of the line.
void stroke(const Graph& graph, const std::vector<float>& columns, Pixel* pixels, int width, int height) {
  const float radius = (graph.lineWidth + 1) / 2;
  const int reach = int(radius + 0.5f), count = int(columns.size());
  for (int x = 0; x < count; x++) {
    const int first = std::max(0, x - reach), last = std::min(count - 1, x + reach);
    const auto [top, bottom] = std::minmax_element(columns.begin() + first, columns.begin() + last + 1);
    const int end = std::min(height, int(*bottom + radius + 0.5f));
    for (int row = std::max(0, int(*top - radius + 0.5f)); row < end; row++) {
      float nearest = radius * radius;
      for (int n = first; n < last; n++)
        nearest = std::min(nearest, squaredDistance(x - n, row + 0.5f - columns[n], columns[n + 1] - columns[n]));
      Pixel& pixel = pixels[row * width + x];
      pixel = blend(pixel, graph.colour, graph.opacity * std::min(1.f, radius - std::sqrt(nearest)));
    }
  }
}

}  // namespace

int topRow(const std::vector<Graph>& graphs, int height) {
  int top = height;
  for (const Graph& graph : graphs)
    for (const float point : graph.points) top = std::min(top, int(point - graph.lineWidth / 2) - 1);
  return std::max(0, top);
}

void drawGraphs(const std::vector<Graph>& graphs, Pixel* pixels, int width, int height, int fromRow) {
  // Each graph first leaves its bit in the pixel where its area starts. That edge is hard, since the line covers it.
  std::fill(pixels + fromRow * width, pixels + height * width, 0);
  std::vector<std::vector<float>> lines;
  for (size_t n = 0; n < graphs.size(); n++) {
    const std::vector<float>& columns = lines.emplace_back(columnsOf(graphs[n], width));
    for (int x = 0; x < int(columns.size()); x++)
      if (const int row = std::max(fromRow, int(columns[x] + 0.5f)); row < height) pixels[row * width + x] |= 1u << n;
  }
  std::vector<uint32_t> sets(width);
  for (int row = fromRow; row < height; row++) {
    const Shades shades = shadesOf(graphs, row, height);
    Pixel* line = pixels + row * width;
    for (int x = 0; x < width; x++) line[x] = shades[sets[x] |= line[x]];
  }
  for (size_t n = 0; n < graphs.size(); n++) stroke(graphs[n], lines[n], pixels, width, height);
}

}  // namespace bantam::window
