#pragma once

#include <napi.h>

#include <map>

#include "media/av.h"
#include "media/flicks.h"

namespace cutty {

// A view of one value, for reading it or its members as a given type.
class JsValue {
 public:
  explicit JsValue(Napi::Value value) : value_(value) {}

  JsValue operator[](const char* key) const { return JsValue(value_.As<Napi::Object>().Get(key)); }
  bool present() const { return !value_.IsUndefined() && !value_.IsNull(); }
  bool flag() const { return value_.ToBoolean(); }
  // The string as UTF-8, with the raw bytes restored that src/base/file-names.ts has escaped in a file name.
  std::string text() const;
  int integer() const { return value_.As<Napi::Number>(); }
  float float32() const { return value_.As<Napi::Number>(); }
  double float64() const { return value_.As<Napi::Number>(); }
  int64_t int64() const { return value_.As<Napi::Number>(); }
  Napi::Function function() const { return value_.As<Napi::Function>(); }
  AVRational ratio() const { return {(*this)["num"].integer(), (*this)["den"].integer()}; }
  Range range() const { return {(*this)["start"].int64(), (*this)["end"].int64()}; }

  // Reads a string as an enumerator. `names` must be in the order of the enumeration.
  template <typename Enum>
  Enum choice(std::initializer_list<std::string_view> names) const {
    const auto* found = std::find(names.begin(), names.end(), text());
    if (found == names.end()) throw std::invalid_argument("The engine does not know " + text() + ".");
    return static_cast<Enum>(found - names.begin());
  }

  template <typename Read>
  auto list(Read read) const {
    const auto array = value_.As<Napi::Array>();
    std::vector<std::invoke_result_t<Read, JsValue>> items;
    for (uint32_t index = 0; index < array.Length(); ++index) items.push_back(read(JsValue(array.Get(index))));
    return items;
  }

  std::vector<std::string> texts() const {
    return list([](JsValue each) { return each.text(); });
  }

  // Reads every member of an object into a map by name.
  template <typename Read>
  auto members(Read read) const {
    std::map<std::string, std::invoke_result_t<Read, JsValue>, std::less<>> values;
    const auto object = value_.As<Napi::Object>();
    for (const std::string& name : JsValue(object.GetPropertyNames()).texts())
      values.emplace(name, read(JsValue(object.Get(name))));
    return values;
  }

 private:
  Napi::Value value_;
};

}  // namespace cutty
