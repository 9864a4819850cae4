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
  // The extents of the title's program stream, in playing order.
  std::vector<Extent> pieces;
  // The language of each stream, by stream id.
  std::map<int, std::string> languages;
  std::vector<int> subtitles;
  // The subtitles' picture size and palette, in the form that FFmpeg's decoder takes.
  std::string subtitleHeader;
  bool hasAngles = false;
  // Why the title cannot be played; empty if it can.
  std::string error;
};

// The titles of the whole disc, or of one title set if `file` is that set's IFO.
std::vector<DvdTitle> titlesOfDisc(const std::string& file);

// The title with this number, or the longest if `number` is empty.
DvdTitle chooseTitle(const std::string& file, const std::string& number);

std::unique_ptr<ByteSource> bytesOfTitle(const DvdTitle& title);

// Adds the languages and the subtitle palette from the IFO to the streams of an open input.
void describeTitle(const DvdTitle& title, AVFormatContext& input);

}  // namespace cutty
