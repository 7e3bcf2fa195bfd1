// The types of what table.generated.h declares. dsp/parameters/parameter.ts says more about a parameter.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace bantam {

enum class Kind { number, toggle, choice };
enum class Role { sound, audition, host };

// A value is the audio path's number: in the parameter's unit, 0 or 1, or the index of a choice.
struct Parameter {
  std::string_view id;
  uint32_t hostId;
  // With its group's name, and without it where no other parameter is called the same.
  std::string_view name;
  std::string_view shortName;
  // The host id of its group, or 0.
  uint32_t groupHostId;
  Kind kind;
  Role role;
  bool automatable;
  double min;
  double max;
  std::string_view unit;
  bool logarithmic;
  int decimals;
  std::span<const std::string_view> choices;
};

struct Group {
  uint32_t hostId;
  std::string_view name;
};

// In CSS pixels.
struct Size {
  int width;
  int height;
  bool operator==(const Size&) const = default;
};

}  // namespace bantam
