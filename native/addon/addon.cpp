// The engine's end of the bridge. Only the audio worker loads it; plugin/audio/worker.ts gives its types.
#include <napi.h>

#include <cstdio>
#include <thread>

#include "core/bridge.h"
#include "platform/os.h"

namespace bantam {
namespace {

// Never unmapped: the worker may be waiting on it while the process exits.
os::SharedMemory* memory = nullptr;
Bridge* bridge = nullptr;
uint32_t serving = 0;
int32_t priority = 0;

// [audio-thread & !open]
Napi::Value open(const Napi::CallbackInfo& info) {
  memory = os::openSharedMemory(info[0].As<Napi::String>(), sizeof(Bridge)).release();
  bridge = static_cast<Bridge*>(memory->data());
  serving = bridge->reply;
  return Napi::ArrayBuffer::New(info.Env(), &bridge->exchange, sizeof(Exchange));
}

void followPriority() {
  if (bridge->priority == priority) return;
  priority = bridge->priority;
  static bool told = false;
  if (os::setThreadPriority(priority) || told) return;
  told = true;
  std::fputs("the system refuses real-time priority, so small blocks may drop out\n", stderr);
}

// Falling asleep and waking take longer than a short block does. So while requests follow each other at once, as in an
// export, it stays awake for the next one. Live blocks come far later than this, and then it sleeps straight away.
void awaitRequest() {
  constexpr auto kAtOnce = std::chrono::microseconds(50);
  static bool backToBack = false;
  const auto soon = os::Clock::now() + kAtOnce;
  while (backToBack && bridge->request == serving && os::Clock::now() < soon) std::this_thread::yield();
  while (bridge->request == serving) memory->requestEvent().wait(os::Clock::time_point::max());
  backToBack = os::Clock::now() < soon;
}

// [audio-thread & real-time & open] Answers the last request and waits for the next. One call for each block, with no
// arguments and no result to convert.
napi_value next(napi_env, napi_callback_info) {
  if (!bridge) return nullptr;
  if (bridge->reply.exchange(serving) != serving) memory->replyEvent().signal();
  awaitRequest();
  serving = bridge->request;
  followPriority();
  return nullptr;
}

// [audio-thread]
void trim(const Napi::CallbackInfo&) { os::releaseFreedMemory(); }

// [audio-thread]
Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  napi_value function = nullptr;
  napi_create_function(env, "next", NAPI_AUTO_LENGTH, next, nullptr, &function);
  exports["next"] = function;
  exports["open"] = Napi::Function::New<open>(env);
  exports["trim"] = Napi::Function::New<trim>(env);
  return exports;
}

}  // namespace
}  // namespace bantam

using bantam::initialise;
NODE_API_MODULE(bridge, initialise)
