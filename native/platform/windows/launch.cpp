#include "platform/windows/launch.h"

#include <algorithm>

#include "platform/windows/shared_memory.h"

namespace bantam::os {
namespace {

// PROC_THREAD_ATTRIBUTE_JOB_LIST, which MinGW-w64 10 lacks.
constexpr DWORD_PTR kJobListAttribute = 13 | PROC_THREAD_ATTRIBUTE_INPUT;

// The C runtime's rule: backslashes are doubled before a quotation mark, and only there.
std::wstring quote(std::wstring_view argument) {
  std::wstring text = L"\"";
  size_t backslashes = 0;
  for (const wchar_t letter : argument) {
    if (letter == L'"') text.append(backslashes + 1, L'\\');
    backslashes = letter == L'\\' ? backslashes + 1 : 0;
    text += letter;
  }
  return text.append(backslashes, L'\\') + L'"';
}

std::wstring environmentFor(const Launch& launch) {
  const std::unique_ptr<wchar_t, decltype(&FreeEnvironmentStringsW)> all(GetEnvironmentStringsW(),
                                                                         FreeEnvironmentStringsW);
  std::wstring kept;
  for (const wchar_t* entry = all.get(); entry && *entry; entry += wcslen(entry) + 1) {
    // Windows ignores the case of a name.
    const auto begins = [&](std::string_view prefix) {
      return !_wcsnicmp(entry, toWide(prefix).c_str(), prefix.size());
    };
    if (std::ranges::none_of(launch.hiddenVariables, begins)) kept.append(entry) += L'\0';
  }
  return kept + L'\0';
}

Handle createJob(DWORD limits) {
  Handle job = own(CreateJobObjectW(nullptr, nullptr), "cannot create a job");
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION information{};
  information.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | limits;
  if (!SetInformationJobObject(job.get(), JobObjectExtendedLimitInformation, &information, sizeof information)) {
    throw failure("cannot set up a job");
  }
  return job;
}

// Puts a child in the job from its first moment, and gives it these handles alone. They are inheritable only while
// this lives, because a host's own children may inherit all that is.
class Attributes {
 public:
  Attributes(HANDLE job, const std::vector<HANDLE>& handles) : job_(job) {
    SIZE_T bytes = 0;
    InitializeProcThreadAttributeList(nullptr, 2, 0, &bytes);
    memory_.resize(bytes);
    if (!InitializeProcThreadAttributeList(list(), 2, 0, &bytes) || !add(kJobListAttribute, &job_, 1)) {
      throw failure("cannot put a process in a job");
    }
    // CreateProcess refuses a list with a handle that is repeated or not inheritable.
    for (const HANDLE handle : handles) {
      if (!std::ranges::count(handles_, handle) && setInheritable(handle, true)) handles_.push_back(handle);
    }
    passesHandles_ = !handles_.empty() && add(PROC_THREAD_ATTRIBUTE_HANDLE_LIST, handles_.data(), handles_.size());
  }

  ~Attributes() {
    for (const HANDLE handle : handles_) setInheritable(handle, false);
    DeleteProcThreadAttributeList(list());
  }

  LPPROC_THREAD_ATTRIBUTE_LIST list() { return reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(memory_.data()); }
  bool passesHandles() const { return passesHandles_; }

 private:
  static bool setInheritable(HANDLE handle, bool inheritable) {
    return SetHandleInformation(handle, HANDLE_FLAG_INHERIT, inheritable ? HANDLE_FLAG_INHERIT : 0);
  }

  bool add(DWORD_PTR attribute, HANDLE* handles, size_t count) {
    return UpdateProcThreadAttribute(list(), 0, attribute, handles, count * sizeof(HANDLE), nullptr, nullptr);
  }

  HANDLE job_;
  std::vector<HANDLE> handles_;
  std::vector<char> memory_;
  bool passesHandles_ = false;
};

}  // namespace

Child launchInJob(const Launch& launch, const std::array<HANDLE, 3>& streams, DWORD flags, DWORD limits) {
  const std::string cannotStart = "cannot start " + toNarrow(launch.program.native());
  std::wstring commandLine = quote(launch.program.native());
  for (const std::string& argument : launch.arguments) commandLine += L' ' + quote(toWide(argument));
  std::wstring environment = environmentFor(launch);
  std::vector<HANDLE> inherited(streams.begin(), streams.end());
  if (launch.memory) std::ranges::copy(handlesOf(*launch.memory), std::back_inserter(inherited));

  Handle job = createJob(limits);
  Attributes attributes(job.get(), inherited);
  STARTUPINFOEXW startup{};
  startup.StartupInfo.cb = sizeof startup;
  startup.StartupInfo.dwFlags = STARTF_USESTDHANDLES | STARTF_FORCEOFFFEEDBACK;
  startup.StartupInfo.hStdInput = streams[0];
  startup.StartupInfo.hStdOutput = streams[1];
  startup.StartupInfo.hStdError = streams[2];
  startup.lpAttributeList = attributes.list();
  PROCESS_INFORMATION started{};
  if (!CreateProcessW(launch.program.c_str(), commandLine.data(), nullptr, nullptr, attributes.passesHandles(),
                      flags | CREATE_UNICODE_ENVIRONMENT | EXTENDED_STARTUPINFO_PRESENT, environment.data(),
                      launch.folder.empty() ? nullptr : launch.folder.c_str(), &startup.StartupInfo, &started)) {
    throw failure(cannotStart);
  }
  CloseHandle(started.hThread);
  return {std::move(job), Handle(started.hProcess)};
}

DWORD exitStatus(const Child& child) {
  DWORD status = 1;
  WaitForSingleObject(child.process.get(), INFINITE);
  GetExitCodeProcess(child.process.get(), &status);
  return status;
}

}  // namespace bantam::os
