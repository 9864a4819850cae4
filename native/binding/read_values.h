// JavaScript values to the engine's own. Their shapes are declared in src/plan/plan.ts and src/engine/types.ts.
#pragma once

#include <napi.h>

#include "binding/confinement.h"
#include "play/cue.h"
#include "preview/previewer.h"
#include "render/render.h"

namespace cutty {

// A view of one value, for reading it or its members as a given type.
class Given {
 public:
  explicit Given(Napi::Value value) : value_(value) {}

  Given operator[](const char* key) const { return Given(value_.As<Napi::Object>().Get(key)); }
  bool present() const { return !value_.IsUndefined() && !value_.IsNull(); }
  bool flag() const { return value_.ToBoolean(); }
  // As UTF-8, but with the bytes of a file name that src/base/file-names.ts has escaped.
  std::string text() const;
  int integer() const { return value_.As<Napi::Number>(); }
  float real() const { return value_.As<Napi::Number>(); }
  double exact() const { return value_.As<Napi::Number>(); }
  int64_t wide() const { return value_.As<Napi::Number>(); }
  AVRational ratio() const { return {(*this)["num"].integer(), (*this)["den"].integer()}; }
  Range range() const { return {(*this)["start"].wide(), (*this)["end"].wide()}; }

  // `names` are in the order of the enumeration.
  template <typename Enum>
  Enum choice(std::initializer_list<std::string_view> names) const {
    const auto* found = std::find(names.begin(), names.end(), text());
    if (found == names.end()) throw std::invalid_argument("The engine does not know " + text() + ".");
    return static_cast<Enum>(found - names.begin());
  }

  template <typename Read>
  auto list(Read read) const {
    const auto array = value_.As<Napi::Array>();
    std::vector<std::invoke_result_t<Read, Given>> items;
    for (uint32_t index = 0; index < array.Length(); ++index) items.push_back(read(Given(array.Get(index))));
    return items;
  }

  std::vector<std::string> texts() const {
    return list([](Given each) { return each.text(); });
  }

  // The members of an object, by their names.
  template <typename Read>
  auto members(Read read) const {
    std::map<std::string, std::invoke_result_t<Read, Given>, std::less<>> values;
    const auto object = value_.As<Napi::Object>();
    for (const std::string& name : Given(object.GetPropertyNames()).texts())
      values.emplace(name, read(Given(object.Get(name))));
    return values;
  }

 private:
  Napi::Value value_;
};

std::optional<Confinement> readConfinement(Given confinement);
Options readOptions(Given options);
Tap readTap(Given tap);
Plan readPlan(Given plan);
Encoding readEncoding(Given encoding);
Destination readDestination(Given destination);
PictureRequest readPictureRequest(Given request);
Run readRun(Given run);
Cue readCue(Given cue);
RenderJob readRenderJob(Given job);

}  // namespace cutty
