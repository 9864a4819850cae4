#include "binding/js_value.h"

#include <bit>

namespace cutty {

void JsValue::refuse(const std::string& expected, Napi::Value choices) const {
  const Napi::Error error = Napi::Error::New(
      value_.Env(), "The engine needs " + path_ + " to be " + expected + (present() ? "." : ", but it is missing."));
  error.Value().Set("code", "bad-request");
  error.Value().Set("subject", path_);
  if (!choices.IsEmpty()) error.Value().Set("choices", choices);
  throw Napi::Error(error);
}

Napi::Object JsValue::object() const {
  if (!value_.IsObject() || value_.IsArray()) refuse("an object");
  return value_.As<Napi::Object>();
}

Napi::Number JsValue::number() const {
  if (!value_.IsNumber()) refuse("a number");
  return value_.As<Napi::Number>();
}

bool JsValue::flag() const {
  if (!value_.IsBoolean()) refuse("true or false");
  return value_.As<Napi::Boolean>();
}

Napi::Function JsValue::function() const {
  if (!value_.IsFunction()) refuse("a function");
  return value_.As<Napi::Function>();
}

template <typename Value>
Value JsValue::among(const Value& value, const std::vector<Value>& choices) const {
  if (std::ranges::find(choices, value) != choices.end()) return value;
  Napi::Array listed = Napi::Array::New(value_.Env());
  for (const Value& each : choices) listed[listed.Length()] = each;
  refuse("one of " + listed.ToString().Utf8Value(), listed);
}

std::string JsValue::textAmong(const std::vector<std::string>& choices) const { return among(text(), choices); }

int JsValue::integerAmong(const std::vector<int>& choices) const { return among(integer(), choices); }

std::string JsValue::text() const {
  if (!value_.IsString()) refuse("a string");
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
