// Stands in for the C library's allocator and lock, to count their calls. A sanitizer needs that place for itself.
#include <dlfcn.h>
#include <pthread.h>

#include "system.h"

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)

void host::startWatching() {}
host::Offences host::stopWatching() { return {-1, -1}; }

#else

namespace {
thread_local host::Offences counted;
}

void host::startWatching() { counted = {}; }
host::Offences host::stopWatching() { return counted; }

#pragma GCC visibility push(default)
extern "C" {

void* __libc_malloc(size_t);
void* __libc_calloc(size_t, size_t);
void* __libc_realloc(void*, size_t);

void* malloc(size_t bytes) noexcept {
  counted.allocations++;
  return __libc_malloc(bytes);
}

void* calloc(size_t count, size_t bytes) noexcept {
  counted.allocations++;
  return __libc_calloc(count, bytes);
}

void* realloc(void* memory, size_t bytes) noexcept {
  counted.allocations++;
  return __libc_realloc(memory, bytes);
}

int pthread_mutex_lock(pthread_mutex_t* mutex) noexcept {
  static const auto lock = reinterpret_cast<int (*)(pthread_mutex_t*)>(dlsym(RTLD_NEXT, "pthread_mutex_lock"));
  counted.locks++;
  return lock(mutex);
}
}
#pragma GCC visibility pop

#endif
