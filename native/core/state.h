// What a host stores of an instance. plugin/state.ts reads and writes the same bytes.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "table.generated.h"

namespace bantam {

struct State {
  std::array<double, kParameterCount> values{};
  // These two are one line of JSON each, or "null". Only the engine looks inside.
  std::string preset = "null";
  std::string editorMemory = "null";
  std::optional<Size> editor;
  // A JSON object of the fields and parameters that this version does not know, to be written back.
  std::string unknown = "{}";
};

constexpr size_t kMaxStateBytes = 16 << 20;

std::string encodeState(const State& state);
// Throws a std::runtime_error that says why, if the bytes are foreign, damaged or newer.
State decodeState(std::string_view bytes);
// Of bytes that `decodeState` takes.
uint32_t stateVersion(std::string_view bytes);
// Empty if there is no preset, or it has no name.
std::string presetName(const State& state);

}  // namespace bantam
