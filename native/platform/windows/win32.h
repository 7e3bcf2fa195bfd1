// Handles, text and errors as Windows has them.
#pragma once

#include <windows.h>

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

namespace bantam::os {

struct HandleCloser {
  void operator()(HANDLE handle) const { CloseHandle(handle); }
};
using Handle = std::unique_ptr<void, HandleCloser>;

std::wstring toWide(std::string_view utf8);
std::string toNarrow(std::wstring_view wide);

// `what`, followed by Windows' words for the error.
std::runtime_error failure(std::string_view what, DWORD error = GetLastError());
// Takes over what a function of Windows has just returned, or throws its failure.
Handle own(HANDLE handle, std::string_view what);
// An event that a successful wait resets, unless it is `manual`.
Handle createEvent(bool manual = false);

// Empty if it is not set.
std::wstring environmentVariable(const wchar_t* name);
// The DLL or program that this code is linked into.
HMODULE thisModule();

}  // namespace bantam::os
