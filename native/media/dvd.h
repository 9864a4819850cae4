#pragma once

#include <map>
#include <vector>

#include "media/byte_source.h"
#include "media/disc_files.h"
#include "media/flicks.h"

namespace cutty {

// A title of an unencrypted DVD, as its IFO files describe it.
struct DvdTitle {
  int number = 0;
  Flicks length = 0;
  std::vector<Flicks> chapters;
  // Its program stream, in the order in which it plays.
  std::vector<Extent> pieces;
  // By the streams' ids.
  std::map<int, std::string> languages;
  std::vector<int> subtitles;
  // Their picture's size and their colours, as FFmpeg's decoder takes them.
  std::string subtitleHeader;
  bool hasAngles = false;
  // Why it cannot be played, if so.
  std::string error;
};

// Those of the whole disc, or of one title set where the file is that set's IFO.
std::vector<DvdTitle> titlesOfDisc(const std::string& file);

// The one numbered so, or with no number the longest.
DvdTitle chooseTitle(const std::string& file, const std::string& number);

std::unique_ptr<ByteSource> bytesOfTitle(const DvdTitle& title);

// Gives the open stream what only the IFO knows.
void describeTitle(const DvdTitle& title, AVFormatContext& input);

}  // namespace cutty
