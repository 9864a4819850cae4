#include "media/input_options.h"

#include <filesystem>
#include <fstream>
#include <regex>

#include "media/stream_filter.h"
#include "media/vpx.h"

namespace cutty {

namespace {

// Options are ASCII, so a byte-order mark and UTF-16's zeros can simply go.
std::vector<std::string> optionLinesOf(const std::filesystem::path& path) {
  constexpr size_t kLongestLine = 2000;
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return {};
  std::vector<std::string> lines(1);
  std::ifstream file(path, std::ios::binary);
  for (char byte = 0, before = 0; file.get(byte);) {
    if (byte == 0) continue;
    const bool isMark = lines.back().empty() && static_cast<uint8_t>(byte) > 127;
    if (byte == '\r' || (byte == '\n' && before != '\r')) lines.emplace_back();
    if (byte != '\r' && byte != '\n' && !isMark && lines.back().size() < kLongestLine) lines.back() += byte;
    before = byte;
  }
  return lines;
}

}  // namespace

MediaName::MediaName(const std::string& path) : file(path) {
  static const std::regex pair(R"(,?(title|program|audio|subtitle|raw|rate|nested)=([\w.:-]+))");
  const size_t mark = path.rfind('#');
  std::error_code ignored;
  if (mark == std::string::npos || path.size() - mark > 200 || std::filesystem::exists(path, ignored)) return;
  std::string rest = path.substr(mark + 1);
  for (std::smatch found; std::regex_search(rest, found, pair, std::regex_constants::match_continuous);
       rest = found.suffix())
    choices[found[1]] = found[2];
  if (!rest.empty()) choices.clear();
  if (!choices.empty()) file = path.substr(0, mark);
}

void InputOptions::takeRaw(const std::string& layout) {
  static const std::regex sound(R"(((?:[suf]\d+(?:[lb]e)?|alaw|mulaw)):(\d+):(\d+)(?::(\d+))?)");
  static const std::regex picture(R"((\w+):(\d+x\d+):([\d.:]+))");
  std::smatch parts;
  if (std::regex_match(layout, parts, sound) && av_find_input_format(parts.str(1).c_str()) != nullptr) {
    format = parts[1];
    options.insert(options.end(), {{"sample_rate", parts[2]},
                                   {"ch_layout", parts.str(3) + "c"},
                                   {"skip_initial_bytes", parts[4].matched ? parts.str(4) : "0"}});
  } else if (std::regex_match(layout, parts, picture) && av_get_pix_fmt(parts.str(1).c_str()) != AV_PIX_FMT_NONE) {
    const std::map<std::string, std::string> ntscRates{
        {"23.976", "24000/1001"}, {"29.97", "30000/1001"}, {"59.94", "60000/1001"}};
    format = "rawvideo";
    options.insert(options.end(),
                   {{"pixel_format", parts[1]},
                    {"video_size", parts[2]},
                    {"framerate", ntscRates.contains(parts[3]) ? ntscRates.at(parts[3]) : parts.str(3)}});
  } else {
    throw Failure(layout + " is not a raw layout; write sound as s16le:48000:2, and picture as yuv420p:1920x1080:25.");
  }
}

InputOptions::InputOptions(const std::string& path, const InputRules& rules) : confined(rules.confined) {
  std::vector<std::string> files = rules.optionFiles;
  const MediaName name(path);
  files.push_back(std::filesystem::path(name.file).replace_extension(".opts"));
  for (const std::string& file : files) {
    int number = 0;
    for (const std::string& line : optionLinesOf(file)) {
      static const std::regex comment(R"((^|\s)#.*)");
      static const std::regex option(R"re(\s*([^\s=]*)\s*=?\s*(?:"(.*)"|(.*?))\s*)re");
      ++number;
      const std::string bare = std::regex_replace(line, comment, "");
      std::smatch parts;
      if (!std::regex_match(bare, parts, option) || parts.length(1) == 0) continue;
      try {
        take(parts[1], parts.str(2) + parts.str(3), &file == &files.back());
      } catch (const Failure& failure) {
        throw Failure(file + ", line " + std::to_string(number) + ": " + failure.what());
      }
      digest = std::to_string(std::hash<std::string>()(digest + bare));
    }
  }
  if (name.choices.contains("rate") || name.choices.contains("nested"))
    throw Failure(name.file + " has a rate of its own; --rate is for EDLs and numbered images.");
  if (name.choices.contains("raw")) takeRaw(name["raw"]);
  if (name.file != path) digest = std::to_string(std::hash<std::string>()(digest + path.substr(name.file.size())));
}

void InputOptions::take(const std::string& name, const std::string& value, bool isOwn) {
  static const std::regex opensFiles("(white|black)list|^safe$|drefs|path|allowed_|file|dump|pattern_type");
  if (value.empty()) throw Failure("write an option's name and then its value.");
  if (std::regex_search(name, opensFiles) && !name.starts_with("profile"))
    throw Failure(name + " could open other files, so it is not allowed.");
  if (name == "format") {
    if (av_find_input_format(value.c_str()) == nullptr) throw Failure("FFmpeg reads no format named " + value + ".");
    // Devices, network streams and playlists could open anything.
    if ((av_find_input_format(value.c_str())->flags & AVFMT_NOFILE) != 0 && value != "image2")
      throw Failure(value + " is not a file format.");
    format = value;
  } else if (name == "video_filter" || name == "audio_filter") {
    (name == "video_filter" ? videoFilters : audioFilters) = parseFilterChain(value);
  } else if (isOneOf(name, {"codec", "video_decoder", "audio_decoder"})) {
    const AVCodec* decoder = avcodec_find_decoder_by_name(value.c_str());
    if (decoder == nullptr) throw Failure("this FFmpeg has no decoder named " + value + ".");
    decoders[textOf(av_get_media_type_string(decoder->type))] = value;
  } else if (name.starts_with("remap_")) {
    decoders[value.substr(0, value.find('='))] = value.substr(value.find('=') + 1);
  } else if (name == "duration") {
    options.emplace_back("analyzeduration", value + "*1000000");
  } else if (!isOneOf(name, {"loglevel", "threads", "hide_banner", "cin_hw_dev"})) {
    options.emplace_back(name, value);
    if (isOwn) ownOptions.push_back(name);
  }
}

const AVCodec* InputOptions::decoderFor(const AVCodecParameters& stream) const {
  const AVCodec* usual = avcodec_find_decoder(stream.codec_id);
  for (const std::string& key :
       {textOf(av_get_media_type_string(stream.codec_type)), textOf(usual != nullptr ? usual->name : "")}) {
    const AVCodec* named = decoders.contains(key) ? avcodec_find_decoder_by_name(decoders.at(key).c_str()) : nullptr;
    if (named != nullptr && named->id == stream.codec_id) return named;
  }
  // FFmpeg's own VP8 and VP9 decoders ignore the alpha.
  if (isVpx(stream.codec_id) && stream.format == AV_PIX_FMT_YUVA420P) {
    const AVCodec* libvpx = avcodec_find_decoder_by_name(stream.codec_id == AV_CODEC_ID_VP8 ? "libvpx" : "libvpx-vp9");
    if (libvpx != nullptr) return libvpx;
  }
  return usual;
}

}  // namespace cutty
