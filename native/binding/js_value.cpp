#include "binding/js_value.h"

#include <bit>

namespace cutty {

std::string JsValue::text() const {
  const auto value = value_.As<Napi::String>();
  std::string utf8 = value;
  constexpr std::string_view kReplacement = "\uFFFD";
  if (utf8.find(kReplacement) == std::string::npos) return utf8;
  // Each lone surrogate has become a replacement character, so the two forms are walked in step to find them.
  const std::u16string units = value;
  std::string bytes;
  for (size_t at = 0, unit = 0; at < utf8.size();) {
    const size_t length = std::max(1, std::countl_one(static_cast<uint8_t>(utf8[at])));
    const bool isEscapedByte = units.at(unit) >= 0xdc80 && units.at(unit) <= 0xdcff;
    bytes += isEscapedByte ? std::string(1, static_cast<char>(units[unit] & 0xff)) : utf8.substr(at, length);
    at += length;
    unit += length == 4 ? 2 : 1;
  }
  return bytes;
}

}  // namespace cutty
