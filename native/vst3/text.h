#pragma once

#include <span>
#include <string>

#include "vst3/unknown.h"

namespace bantam::vst3 {

// From UTF-8, cut to fit with its closing zero.
void copyText(std::string_view text, std::span<TChar> to);
void copyText(std::string_view text, std::span<char8> to);

// To UTF-8. It reads a String128 at most.
std::string readText(const TChar* text);

}  // namespace bantam::vst3
