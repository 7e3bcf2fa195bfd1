#include "core/parameters.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace bantam {
namespace {

constexpr std::string_view kDegrees = "°";
constexpr std::string_view kDigits = "0123456789";

void replaceAll(std::string& text, std::string_view from, std::string_view to) {
  for (size_t at; (at = text.find(from)) != text.npos;) text.replace(at, from.size(), to);
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view kSpace = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(kSpace), text.size()));
  return text.substr(0, text.find_last_not_of(kSpace) + 1);
}

// Nothing in this file follows the host's locale, as tolower, strtod and printf would.
std::string toWord(std::string_view text) {
  std::string word(text);
  for (char& letter : word) letter = letter >= 'A' && letter <= 'Z' ? char(letter - 'A' + 'a') : letter;
  replaceAll(word, "\u00a0", " ");
  replaceAll(word, "\u202f", " ");
  replaceAll(word, "\u2212", "-");
  return std::string(trim(word));
}

// "1,200" could be either of two numbers.
bool isAmbiguous(std::string_view digits) {
  const size_t comma = digits.find_first_not_of(kDigits);
  if (comma == 0 || comma > 3 || digits[comma] != ',' || digits[0] == '0') return false;
  return std::min(digits.find_first_not_of(kDigits, comma + 1), digits.size()) == comma + 4;
}

std::optional<double> readNumber(const Parameter& parameter, std::string word) {
  const double sign = word.starts_with('-') ? -1 : 1;
  if (word.starts_with('-') || word.starts_with('+')) word.erase(0, 1);
  if (word.find_first_of("0123456789.,") != 0 || isAmbiguous(word)) return {};
  replaceAll(word, ",", ".");
  double size = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), size);
  if (error != std::errc()) return {};
  const std::string_view suffix = trim(std::string_view(word).substr(size_t(end - word.data())));
  const std::string unit = toWord(parameter.unit);
  if (unit == "hz" && (suffix == "k" || suffix == "khz")) return sign * size * 1000;
  const bool fits = unit.starts_with(suffix) || (unit == kDegrees && std::string_view("degrees").starts_with(suffix));
  return fits ? std::optional(sign * size) : std::nullopt;
}

}  // namespace

std::optional<uint32_t> findSlot(uint32_t hostId) {
  const Parameter* found = std::ranges::find(kParameters, hostId, &Parameter::hostId);
  return found == std::end(kParameters) ? std::nullopt : std::optional(uint32_t(found - kParameters));
}

double constrain(const Parameter& parameter, double value) {
  const double held = std::fmin(parameter.max, std::fmax(parameter.min, value));
  return parameter.kind == Kind::number ? held : std::round(held);
}

double toNormalised(const Parameter& parameter, double value) {
  const double min = parameter.min, max = parameter.max, held = std::fmin(max, std::fmax(min, value));
  return parameter.logarithmic ? std::log(held / min) / std::log(max / min) : (held - min) / (max - min);
}

double fromNormalised(const Parameter& parameter, double normalised) {
  const double min = parameter.min, max = parameter.max, position = std::fmin(1, std::fmax(0, normalised));
  if (parameter.kind != Kind::number) return std::min(max, std::floor(position * (max + 1)));
  return std::min(max, parameter.logarithmic ? min * std::pow(max / min, position) : min + position * (max - min));
}

std::string toText(const Parameter& parameter, double value) {
  value = constrain(parameter, value);
  if (parameter.kind == Kind::toggle) return value > 0 ? "On" : "Off";
  if (parameter.kind == Kind::choice) return std::string(parameter.choices[size_t(value)]);
  // JavaScript rounds an exact half away from zero, and to_chars to the even digit.
  const bool half = std::fmod(std::ldexp(std::fabs(value), parameter.decimals + 1), 2) == 1;
  if (half) value = std::nextafter(value, 2 * value);
  char digits[64];
  std::string text(digits,
                   std::to_chars(digits, std::end(digits), value, std::chars_format::fixed, parameter.decimals).ptr);
  if (text[0] == '-' && text.find_first_not_of("-0.") == text.npos) text.erase(0, 1);
  return text;
}

std::string withUnit(const Parameter& parameter, std::string text) {
  return text.append(parameter.unit.empty() || parameter.unit == kDegrees ? "" : " ").append(parameter.unit);
}

std::optional<double> fromText(const Parameter& parameter, std::string_view text) {
  const std::string word = toWord(text);
  if (parameter.kind == Kind::number) return readNumber(parameter, word);
  if (parameter.kind == Kind::toggle) {
    if (word == "true" || word == "on" || word == "yes" || word == "1") return 1;
    if (word == "false" || word == "off" || word == "no" || word == "0") return 0;
  }
  for (size_t index = 0; index < parameter.choices.size(); index++) {
    if (toWord(parameter.choices[index]) == word) return double(index);
  }
  return {};
}

}  // namespace bantam
