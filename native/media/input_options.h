#pragma once

#include <map>

#include "media/converted_still.h"
#include "media/filter_graph.h"

namespace cutty {

// A file, and what the end of its name says of reading it, as in `disc.iso#title=2`. See src/base/media-name.ts.
struct MediaName {
  explicit MediaName(const std::string& path);

  std::string operator[](const std::string& key) const { return choices.contains(key) ? choices.at(key) : ""; }

  std::string file;
  std::map<std::string, std::string> choices;
};

struct InputRules {
  // Option files for all media, each over those before it. They need not exist.
  std::vector<std::string> optionFiles;
  // Formats that name other files are refused.
  bool confined = false;
};

// How one file is to be read: by the rules, and by the `.opts` file beside it. docs/presets.md lists the options.
struct InputOptions {
  InputOptions() = default;
  InputOptions(const std::string& path, const InputRules& rules);

  const FilterChain& filtersFor(AVMediaType type) const {
    return type == AVMEDIA_TYPE_VIDEO ? videoFilters : audioFilters;
  }
  // Null where FFmpeg has none.
  const AVCodec* decoderFor(const AVCodecParameters& stream) const;

  bool confined = false;
  std::string format;
  // For the demuxer and the decoders, whichever know them.
  Options options;
  // Those of them that stand in the file beside the media.
  std::vector<std::string> ownOptions;
  // By `video`, `audio`, or the name of the decoder that they replace.
  std::map<std::string, std::string> decoders;
  FilterChain videoFilters;
  FilterChain audioFilters;
  // It changes when any of this does; empty where there is nothing.
  std::string digest;

  // Shared by all that read the file.
  std::shared_ptr<ConvertedStill> still = std::make_shared<ConvertedStill>();

 private:
  void takeRaw(const std::string& layout);
  void take(const std::string& name, const std::string& value, bool isOwn);
};

}  // namespace cutty
