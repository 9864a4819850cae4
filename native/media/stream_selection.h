#pragma once

#include <set>
#include <vector>

#include "media/flicks.h"
#include "media/input_options.h"

namespace cutty {

// Which streams of a file are used: those of one program, and of them the sound and subtitles that its name asks for.
struct StreamSelection {
  StreamSelection() = default;
  StreamSelection(const MediaName& name, const AVFormatContext& input);

  // The indices of the streams that are not used.
  std::set<int> leftOut;
  // A line for each title or program that could be chosen, where there are several.
  std::vector<std::string> choices;
  std::vector<std::string> warnings;
  // The chapters of a DVD title, as times from its start.
  std::vector<Flicks> chapters;

 private:
  void chooseProgram(const MediaName& name, const AVFormatContext& input);
  void chooseStream(const MediaName& name, const std::string& key, AVMediaType type, const AVFormatContext& input);
  void listTitles(const MediaName& name);
};

}  // namespace cutty
