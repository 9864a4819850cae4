#include "effects/picture/fonts.h"

#include <fontconfig/fontconfig.h>

#include "media/shared_library.h"

namespace cutty {

namespace {

struct Fontconfig {
  const SharedLibrary library{"libfontconfig.so.1"};
  CUTTY_IMPORT(FcPatternCreate);
  CUTTY_IMPORT(FcPatternDestroy);
  CUTTY_IMPORT(FcPatternAddString);
  CUTTY_IMPORT(FcPatternGetString);
  CUTTY_IMPORT(FcConfigSubstitute);
  CUTTY_IMPORT(FcDefaultSubstitute);
  CUTTY_IMPORT(FcFontMatch);
};

}  // namespace

std::vector<std::string> familiesFor(const std::vector<std::string>& names) {
  using Pattern = std::unique_ptr<FcPattern, void (*)(FcPattern*)>;
  const Fontconfig api;
  std::vector<std::string> families;
  for (const std::string& name : names) {
    const Pattern wanted(allocated(api.FcPatternCreate()), api.FcPatternDestroy);
    api.FcPatternAddString(wanted.get(), FC_FAMILY, reinterpret_cast<const FcChar8*>(name.c_str()));
    api.FcConfigSubstitute(nullptr, wanted.get(), FcMatchPattern);
    api.FcDefaultSubstitute(wanted.get());
    FcResult result{};
    const Pattern found(api.FcFontMatch(nullptr, wanted.get(), &result), api.FcPatternDestroy);
    FcChar8* family = nullptr;
    if (found) api.FcPatternGetString(found.get(), FC_FAMILY, 0, &family);
    families.push_back(textOf(reinterpret_cast<const char*>(family)));
  }
  return families;
}

}  // namespace cutty
