#pragma once

#include <map>

#include "media/converted_still.h"
#include "media/filter_graph.h"

namespace cutty {

// A path split into its file and the choices after `#`, as in `disc.iso#title=2`. See src/base/media-name.ts.
struct MediaName {
  explicit MediaName(const std::string& path);

  std::string operator[](const std::string& key) const { return choices.contains(key) ? choices.at(key) : ""; }

  std::string file;
  std::map<std::string, std::string> choices;
};

struct InputRules {
  // Option files for all media. A later file overrides an earlier one, and none needs to exist.
  std::vector<std::string> optionFiles;
  // Set to refuse formats that refer to other files, such as playlists.
  bool confined = false;
};

// The options for reading one file, from the rules and the `.opts` file beside it. docs/reference/presets.md lists
// them.
struct InputOptions {
  InputOptions() = default;
  InputOptions(const std::string& path, const InputRules& rules);

  const FilterChain& filtersFor(AVMediaType type) const {
    return type == AVMEDIA_TYPE_VIDEO ? videoFilters : audioFilters;
  }
  // Returns null if FFmpeg has no decoder for the stream.
  const AVCodec* decoderFor(const AVCodecParameters& stream) const;

  bool confined = false;
  std::string format;
  // Options for the demuxer and the decoders. Each takes those that it knows.
  Options options;
  // The names of the options that came from the `.opts` file beside the media.
  std::vector<std::string> ownOptions;
  // Decoders to force, keyed by `video`, `audio`, or the name of the decoder that they replace.
  std::map<std::string, std::string> decoders;
  FilterChain videoFilters;
  FilterChain audioFilters;
  // A hash of all these options; empty if there are none.
  std::string digest;

  // The converted image of a raw or HEIF still, which all readers of the file share.
  std::shared_ptr<ConvertedStill> still = std::make_shared<ConvertedStill>();

 private:
  void takeRaw(const std::string& layout);
  void take(const std::string& name, const std::string& value, bool isOwn);
};

}  // namespace cutty
