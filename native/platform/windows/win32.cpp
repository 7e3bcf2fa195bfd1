#include "platform/windows/win32.h"

extern "C" IMAGE_DOS_HEADER __ImageBase;

namespace bantam::os {

std::wstring toWide(std::string_view utf8) {
  std::wstring wide(utf8.size(), 0);
  wide.resize(MultiByteToWideChar(CP_UTF8, 0, utf8.data(), int(utf8.size()), wide.data(), int(wide.size())));
  return wide;
}

std::string toNarrow(std::wstring_view wide) {
  std::string utf8(3 * wide.size(), 0);
  utf8.resize(
      WideCharToMultiByte(CP_UTF8, 0, wide.data(), int(wide.size()), utf8.data(), int(utf8.size()), nullptr, nullptr));
  return utf8;
}

std::runtime_error failure(std::string_view what, DWORD error) {
  constexpr DWORD kOneLine = FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK;
  wchar_t words[512];
  const DWORD length = FormatMessageW(kOneLine, nullptr, error, 0, words, std::size(words), nullptr);
  return std::runtime_error(std::string(what) + ": " + toNarrow({words, length}) + "(error " + std::to_string(error) +
                            ")");
}

Handle own(HANDLE handle, std::string_view what) {
  if (!handle || handle == INVALID_HANDLE_VALUE) throw failure(what);
  return Handle(handle);
}

Handle createEvent(bool manual) { return own(CreateEventW(nullptr, manual, FALSE, nullptr), "cannot create an event"); }

std::wstring environmentVariable(const wchar_t* name) {
  std::wstring value(UNICODE_STRING_MAX_CHARS, 0);
  value.resize(GetEnvironmentVariableW(name, value.data(), DWORD(value.size())));
  return value;
}

HMODULE thisModule() { return reinterpret_cast<HMODULE>(&__ImageBase); }

}  // namespace bantam::os
