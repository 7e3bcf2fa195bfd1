// Draws graphs, which have one height in each column of pixels, many times quicker than Cairo draws them as paths.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace bantam::window {

// 0xRRGGBB.
using Colour = uint32_t;
// 0xAARRGGBB, with the colour multiplied by the opacity.
using Pixel = uint32_t;

// Fills the area under a graph. Its opacity goes from `opacity` at the row `fadeFrom` to `footOpacity` at the foot.
struct Wash {
  Colour colour;
  float opacity, fadeFrom, footOpacity;
  bool operator==(const Wash&) const = default;
};

// Lengths are in pixels.
struct Graph {
  Colour colour;
  float opacity, lineWidth;
  std::vector<Wash> washes;
  // From each point to the next. The line is rounded through the midpoints between them.
  float step;
  // Down from the top.
  std::vector<float> points;
  bool operator==(const Graph&) const = default;
};

constexpr size_t kMaxGraphs = 4;

// The first row that the graphs touch, or else `height`.
int topRow(const std::vector<Graph>& graphs, int height);

// Draws the rows from `fromRow` down, which must take in the top row: all washes, and then all lines.
void drawGraphs(const std::vector<Graph>& graphs, Pixel* pixels, int width, int height, int fromRow);

}  // namespace bantam::window
