// VST3's object model, from the interface headers alone. An interface's id is its `Name_iid` constant.
#pragma once

#include <atomic>
#include <cstring>

#include "pluginterfaces/base/funknown.h"
#include "pluginterfaces/base/smartpointer.h"
#include "pluginterfaces/vst/vsttypes.h"

namespace bantam::vst3 {

using namespace Steinberg;
using namespace Steinberg::Vst;

inline tresult resultOf(bool success) { return success ? kResultOk : kResultFalse; }

// Answers queryInterface: the first interface offered that has the wanted id is the result.
class Query {
 public:
  Query(const TUID wanted, void** result) : wanted_(wanted), result_(result) { *result = nullptr; }

  template <class Interface>
  Query& offer(const TUID id, Interface* object) {
    if (*result_ || std::memcmp(id, wanted_, sizeof(TUID)) != 0) return *this;
    object->addRef();
    *result_ = object;
    return *this;
  }

  operator tresult() const { return *result_ ? kResultOk : kNoInterface; }

 private:
  const char* wanted_;
  void** result_;
};

// Null if there is no object, or it lacks the interface.
template <class Interface>
IPtr<Interface> query(FUnknown* object, const TUID id) {
  void* found = nullptr;
  if (!object || object->queryInterface(id, &found) != kResultOk) return nullptr;
  return owned(static_cast<Interface*>(found));
}

// An object that deletes itself with its last reference. Whoever creates it holds the first.
template <class... Interfaces>
class Counted : public Interfaces... {
 public:
  virtual ~Counted() = default;

  // [thread-safe]
  uint32 PLUGIN_API addRef() override { return ++references_; }
  uint32 PLUGIN_API release() override {
    const uint32 left = --references_;
    if (left == 0) delete this;
    return left;
  }

 private:
  std::atomic<uint32> references_ = 1;
};

}  // namespace bantam::vst3
