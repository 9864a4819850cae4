#include "encode/rate_control.h"

#include <cmath>
#include <regex>

#include "media/filter_graph.h"
#include "media/option_lists.h"

namespace cutty {

namespace {

bool hasOwnOption(const AVCodecContext& encoder, const std::string& name) {
  return std::ranges::any_of(optionsIn(encoder.codec->priv_class), [&](const AVOption* option) {
    return option->type != AV_OPT_TYPE_CONST && option->name == name;
  });
}

bool keepsStatistics(const AVCodecContext& encoder) { return textOf(encoder.codec->name).starts_with("libx26"); }

bool isGiven(const Options& options, const std::string& name) {
  return std::ranges::any_of(options, [&](const auto& option) { return option.first == name; });
}

void extend(Options& options, const std::string& name, const std::string& separator, const std::string& value) {
  const auto last = std::find_if(options.rbegin(), options.rend(), [&](auto& option) { return option.first == name; });
  options.emplace_back(name, last == options.rend() ? value : last->second + separator + value);
}

void addQuality(const AVCodecContext& encoder, double quality, Options& options) {
  for (const char* name : {"crf", "cq", "qp"}) {
    if (!hasOwnOption(encoder, name)) continue;
    options.emplace_back(name, numberText(quality));
    if (!isGiven(options, "b")) options.emplace_back("b", "0");
    return;
  }
  extend(options, "flags", "", "+qscale");
  options.emplace_back("global_quality", std::to_string(std::lround(quality * FF_QP2LAMBDA)));
}

}  // namespace

Options optionsFor(const AVCodecContext& encoder, const Encoding& encoding) {
  Options options = encoding.options;
  // By default, FFmpeg's MPEG encoders aim at 200 kbit/s whatever the picture.
  const bool hasLowDefaultBitrate =
      hasOwnOption(encoder, "mpv_flags") && !isGiven(options, "b") && !isGiven(options, "global_quality");
  if (encoding.quality || hasLowDefaultBitrate) addQuality(encoder, encoding.quality.value_or(3), options);
  const std::string name = encoder.codec->name;
  // x265 writes to standard error by itself.
  if (name == "libx265") extend(options, "x265-params", ":", "log-level=none");
  const std::string pass = std::to_string(encoding.pass);
  if (encoding.pass == 0 || (encoding.pass == 2 && !keepsStatistics(encoder) && encoder.stats_in == nullptr))
    return options;
  if (name == "libx265") {
    const std::string path = std::regex_replace(encoding.statistics, std::regex("[:='\\\\]"), "\\$&");
    extend(options, "x265-params", ":", "pass=" + pass + ":stats=" + path);
  } else {
    extend(options, "flags", "", "+pass" + pass);
    if (keepsStatistics(encoder)) options.emplace_back("stats", encoding.statistics);
  }
  return options;
}

PassStatistics::PassStatistics(AVCodecContext& encoder, const Encoding& encoding) {
  if (encoding.pass == 0 || keepsStatistics(encoder)) return;
  if (encoding.pass == 1) {
    written_.open(encoding.statistics);
    return;
  }
  std::ifstream file(encoding.statistics);
  std::getline(file, read_, '\0');
  if (!read_.empty()) encoder.stats_in = read_.data();
}

void PassStatistics::collect(const AVCodecContext& encoder) {
  if (!written_.is_open() || encoder.stats_out == nullptr) return;
  if (!(written_ << encoder.stats_out << std::flush)) throw Failure("Cannot write the statistics of the first pass.");
  *encoder.stats_out = 0;
}

}  // namespace cutty
