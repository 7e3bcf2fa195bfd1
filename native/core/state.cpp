#include "core/state.h"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <stdexcept>

namespace bantam {
namespace {

using Json = nlohmann::ordered_json;

constexpr size_t kHeaderBytes = 16;
// Writing JSON recurses, on a stack of the host's.
constexpr int kMaxDepth = 200;

constexpr std::pair<const char*, std::string State::*> kDocuments[] = {{"preset", &State::preset},
                                                                       {"editorMemory", &State::editorMemory}};

[[noreturn]] void damaged() { throw std::runtime_error("it is damaged"); }
[[noreturn]] void newer() { throw std::runtime_error("it was saved by a newer Bantam"); }

uint32_t crc32(std::string_view bytes) {
  uint32_t crc = ~0u;
  for (const char byte : bytes) {
    crc ^= uint8_t(byte);
    for (int bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

uint32_t wordAt(std::string_view bytes, size_t offset) {
  uint32_t word = 0;
  for (size_t n = 0; n < 4; n++) word |= uint32_t(uint8_t(bytes[offset + n])) << 8 * n;
  return word;
}

// A discarded value, if the text is not JSON or is nested too deeply.
Json parse(std::string_view text) {
  bool shallow = true;
  const auto watch = [&](int depth, Json::parse_event_t, Json&) { return shallow = shallow && depth <= kMaxDepth; };
  Json value = Json::parse(text, watch, false);
  return shallow ? value : Json(Json::value_t::discarded);
}

// Removes a field. Null if there is none.
Json take(Json& object, std::string_view name) {
  const std::string key(name);
  Json value = object.value(key, Json());
  object.erase(key);
  return value;
}

Json toPlain(const Parameter& parameter, double value) {
  if (parameter.kind == Kind::toggle) return value >= 0.5;
  return parameter.kind == Kind::choice ? Json(std::string(parameter.choices[size_t(value)])) : Json(value);
}

double toNumber(const Parameter& parameter, const Json& plain) {
  if (parameter.kind == Kind::toggle && plain.is_boolean()) return plain.get<bool>();
  if (parameter.kind == Kind::choice && plain.is_string()) {
    const auto found = std::ranges::find(parameter.choices, plain.get<std::string>());
    if (found != parameter.choices.end()) return double(found - parameter.choices.begin());
  }
  if (parameter.kind == Kind::number && plain.is_number() && plain >= parameter.min && plain <= parameter.max) {
    return plain.get<double>();
  }
  throw std::runtime_error(std::string(parameter.id) + " cannot be " + plain.dump(-1, ' ', true).substr(0, 60));
}

std::optional<Size> toSize(const Json& editor) {
  if (editor.is_null()) return {};
  const auto pixels = [&](const char* name) {
    if (!editor.contains(name) || !editor[name].is_number()) damaged();
    return int(std::clamp(editor[name].get<double>(), 0.0, 1e6));
  };
  return Size{pixels("width"), pixels("height")};
}

Json readBody(std::string_view bytes) {
  if (bytes.size() < kHeaderBytes || !bytes.starts_with(kStateMagic)) throw std::runtime_error("it is not Bantam's");
  const uint32_t version = stateVersion(bytes), length = wordAt(bytes, 8);
  if (version > kStateVersion) newer();
  const std::string_view body = bytes.substr(kHeaderBytes, length);
  if (version == 0 || body.size() != length || crc32(body) != wordAt(bytes, 12)) damaged();
  return parse(body);
}

}  // namespace

uint32_t stateVersion(std::string_view bytes) { return wordAt(bytes, 4); }

std::string encodeState(const State& state) {
  Json body = parse(state.unknown);
  for (uint32_t slot = 0; slot < kParameterCount; slot++) {
    body["parameters"][std::string(kParameters[slot].id)] = toPlain(kParameters[slot], state.values[slot]);
  }
  for (const auto& [name, field] : kDocuments) {
    if (Json document = parse(state.*field); document.is_object()) body[name] = std::move(document);
  }
  if (state.editor) body["editor"] = {{"width", state.editor->width}, {"height", state.editor->height}};

  const std::string text = body.dump();
  std::string bytes(kStateMagic);
  for (const uint32_t word : {kStateVersion, uint32_t(text.size()), crc32(text)}) {
    for (int n = 0; n < 4; n++) bytes += char(word >> 8 * n);
  }
  return bytes + text;
}

State decodeState(std::string_view bytes) {
  Json body = readBody(bytes);
  if (!body.contains("parameters") || !body["parameters"].is_object()) damaged();
  if (body.contains("preset") && body["preset"].contains("version") && body["preset"]["version"] > kPresetVersion)
    newer();
  // Version 1 differs only in what it means by the parameters that came after it.
  const double* defaults = stateVersion(bytes) == 1 ? kVersion1Defaults : kDefaults;
  State state;
  for (uint32_t slot = 0; slot < kParameterCount; slot++) {
    const Json plain = take(body["parameters"], kParameters[slot].id);
    state.values[slot] = plain.is_null() ? defaults[slot] : toNumber(kParameters[slot], plain);
  }
  for (const auto& [name, field] : kDocuments) {
    const Json document = take(body, name);
    if (!document.is_null() && !document.is_object()) damaged();
    state.*field = document.dump();
  }
  state.editor = toSize(take(body, "editor"));
  state.unknown = body.dump();
  return state;
}

std::string presetName(const State& state) {
  const Json preset = Json::parse(state.preset, nullptr, false);
  return preset.contains("name") && preset["name"].is_string() ? preset["name"].get<std::string>() : "";
}

}  // namespace bantam
