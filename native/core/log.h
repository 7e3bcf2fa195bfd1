#pragma once

#include <string_view>

namespace bantam {

// Writes a line to standard error and to plugin.log in os::logFolder(). Any thread but the audio thread.
void log(std::string_view message) noexcept;

}  // namespace bantam
