#include "effects/picture/fonts.h"

#include "media/shared_library.h"

namespace cutty {

namespace {

// These are part of fontconfig's stable binary interface, so its headers are not needed for the build.
struct FcPattern;
constexpr int kFcMatchPattern = 0;

struct Fontconfig {
  const SharedLibrary library{"libfontconfig.so.1"};
  CUTTY_IMPORT_AS(FcPatternCreate, FcPattern*());
  CUTTY_IMPORT_AS(FcPatternDestroy, void(FcPattern*));
  CUTTY_IMPORT_AS(FcPatternAddString, int(FcPattern*, const char* property, const char* value));
  CUTTY_IMPORT_AS(FcPatternGetString, int(const FcPattern*, const char* property, int index, char** value));
  CUTTY_IMPORT_AS(FcConfigSubstitute, int(void* config, FcPattern*, int kind));
  CUTTY_IMPORT_AS(FcDefaultSubstitute, void(FcPattern*));
  CUTTY_IMPORT_AS(FcFontMatch, FcPattern*(void* config, FcPattern*, int* result));
};

}  // namespace

std::vector<std::string> familiesFor(const std::vector<std::string>& names) {
  using Pattern = std::unique_ptr<FcPattern, void (*)(FcPattern*)>;
  const Fontconfig api;
  std::vector<std::string> families;
  for (const std::string& name : names) {
    const Pattern wanted(allocated(api.FcPatternCreate()), api.FcPatternDestroy);
    api.FcPatternAddString(wanted.get(), "family", name.c_str());
    api.FcConfigSubstitute(nullptr, wanted.get(), kFcMatchPattern);
    api.FcDefaultSubstitute(wanted.get());
    int result = 0;
    const Pattern found(api.FcFontMatch(nullptr, wanted.get(), &result), api.FcPatternDestroy);
    char* family = nullptr;
    if (found) api.FcPatternGetString(found.get(), "family", 0, &family);
    families.push_back(textOf(family));
  }
  return families;
}

}  // namespace cutty
