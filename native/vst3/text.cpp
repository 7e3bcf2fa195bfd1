#include "vst3/text.h"

#include <algorithm>
#include <filesystem>

#include "core/channel.h"

namespace bantam::vst3 {
namespace {

template <class From, class To>
void copyCut(std::basic_string_view<From> text, std::span<To> to) {
  *std::copy_n(text.begin(), std::min(text.size(), to.size() - 1), to.begin()) = 0;
}

}  // namespace

// A path is the standard library's one converter between UTF-8 and UTF-16 that is not deprecated.
void copyText(std::string_view text, std::span<TChar> to) {
  copyCut<char16_t>(std::filesystem::path(std::u8string(text.begin(), text.end())).u16string(), to);
}

void copyText(std::string_view text, std::span<char8> to) { copyCut(text, to); }

std::string readText(const TChar* text) {
  try {
    return toUtf8(std::u16string(text, std::find(text, text + sizeof(String128) / sizeof(TChar), 0)));
  } catch (const std::exception&) {
    return {};  // Half a surrogate pair.
  }
}

}  // namespace bantam::vst3
