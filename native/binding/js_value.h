#pragma once

#include <napi.h>

#include <map>

#include "media/av.h"
#include "media/flicks.h"

namespace cutty {

// One value of a message from JavaScript. Reading it as a type that it does not have throws an error with the code
// 'bad-request', whose `subject` is the path of the value, such as "render.video[0].encoding.codec".
class JsValue {
 public:
  JsValue(Napi::Value value, std::string path) : value_(value), path_(std::move(path)) {}

  JsValue operator[](const char* key) const { return {object().Get(key), path_ + "." + key}; }
  // The same value, under another path in errors.
  JsValue named(std::string path) const { return {value_, std::move(path)}; }
  bool present() const { return !value_.IsUndefined() && !value_.IsNull(); }
  bool flag() const;
  bool optionalFlag() const { return present() && flag(); }
  // The string as UTF-8, with the raw bytes restored that src/base/file-names.ts has escaped in a file name.
  std::string text() const;
  int integer() const { return number(); }
  float float32() const { return number(); }
  double float64() const { return number(); }
  int64_t int64() const { return number(); }
  Napi::Function function() const;
  AVRational ratio() const { return {(*this)["num"].integer(), (*this)["den"].integer()}; }
  Range range() const { return {(*this)["start"].int64(), (*this)["end"].int64()}; }

  // These refuse any value that is not listed. The error then has the list as its `choices`.
  std::string textAmong(const std::vector<std::string>& choices) const;
  int integerAmong(const std::vector<int>& choices) const;

  // Reads a string as the value that it names.
  template <typename Value>
  Value choice(const std::map<std::string, Value>& values) const {
    std::vector<std::string> names;
    names.reserve(values.size());
    for (const auto& each : values) names.push_back(each.first);
    return values.at(textAmong(names));
  }

  template <typename Read>
  auto list(Read read) const {
    if (!value_.IsArray()) refuse("a list");
    const auto array = value_.As<Napi::Array>();
    std::vector<std::invoke_result_t<Read, JsValue>> items;
    for (uint32_t index = 0; index < array.Length(); ++index)
      items.push_back(read(JsValue(array.Get(index), path_ + "[" + std::to_string(index) + "]")));
    return items;
  }

  std::vector<std::string> texts() const {
    return list([](JsValue each) { return each.text(); });
  }

  // Reads every member of an object into a map by name.
  template <typename Read>
  auto members(Read read) const {
    std::map<std::string, std::invoke_result_t<Read, JsValue>, std::less<>> values;
    for (const std::string& name : JsValue(object().GetPropertyNames(), path_).texts())
      values.emplace(name, read((*this)[name.c_str()]));
    return values;
  }

  // Throws the error for a value that is not what was `expected`.
  [[noreturn]] void refuse(const std::string& expected, Napi::Value choices = {}) const;

 private:
  Napi::Object object() const;
  Napi::Number number() const;
  template <typename Value>
  Value among(const Value& value, const std::vector<Value>& choices) const;

  Napi::Value value_;
  std::string path_;
};

}  // namespace cutty
