#pragma once

#include <string>
#include <string_view>

namespace cutty {

// Converts a common two-letter language code to ISO 639-2, which containers use. Other codes are unchanged.
inline std::string threeLetterLanguage(const std::string& code) {
  constexpr std::string_view kCodes =
      " ar:ara bg:bul ca:cat cs:cze da:dan de:ger el:gre en:eng es:spa et:est fa:per fi:fin fr:fre he:heb hi:hin hr:hrv"
      " hu:hun id:ind is:ice it:ita iw:heb ja:jpn ko:kor lt:lit lv:lav ms:may nb:nob nl:dut no:nor pl:pol pt:por ro:rum"
      " ru:rus sk:slo sl:slv sr:srp sv:swe ta:tam th:tha tr:tur uk:ukr vi:vie zh:chi";
  const size_t found = kCodes.find(" " + code + ":");
  return found == std::string_view::npos ? code : std::string(kCodes.substr(found + 4, 3));
}

}  // namespace cutty
