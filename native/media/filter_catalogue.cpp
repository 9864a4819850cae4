#include "media/filter_catalogue.h"
#include "media/av_versions.h"
#include "media/option_lists.h"

#include <cmath>
#include <cstring>
#include <optional>
#include <regex>
#include <utility>

extern "C" {
#include <libavutil/opt.h>
}

namespace cutty {

namespace {

// These need a device, listen on a socket, run commands, load code or models, write by default, or wait for a clock.
const char* const kBlockedFilters =
    ".*_(opencl|vulkan|cuda|npp|qsv|vaapi|vt|videotoolbox|amf|d3d\\w*)|hw.*|libplacebo|a?zmq|a?sendcmd|frei0r|ladspa|"
    "lv2|dnn_.*|sr|derain|asr|ocio|ocr|ocv|"
    "coreimage|whisper|lensfun|vidstab.*|a?realtime|a?cue";
// The options that name a file to read, as filter.option.
constexpr std::string_view kFilesRead =
    "lut1d.file lut3d.file curves.psfile drawtext.fontfile drawtext.textfile ass.filename subtitles.filename "
    "removelogo.filename "
    "find_rect.object cover_rect.cover fieldhint.hint fsync.file nnedi.weights arnndn.model sofalizer.sofa";
// Any other text option that might be a path is hidden, so that a newer FFmpeg cannot add a way to open files.
const char* const kPathWords = "file|path|dir(ectory|\\b)|folder|url|address|model|librar|shader|dump|plot|script";

bool mayBePath(const AVOption& option) {
  static const std::regex words(kPathWords, std::regex::icase);
  return std::regex_search(textOf(option.name) + " " + textOf(option.help), words);
}

void describeWhole(const AVOption& option, const std::vector<const AVOption*>& all, ParameterDescription& parameter) {
  parameter.type = "whole";
  parameter.initial = static_cast<double>(option.default_val.i64);
  addChoices(option, all, parameter);
  if (!parameter.initialText.empty()) parameter.type = "choice";
}

std::optional<ParameterDescription> describeOption(const AVFilter& filter, const AVOption& option,
                                                   const std::vector<const AVOption*>& all) {
  const auto bounded = [](double value) {
    return std::isnan(value) ? 0 : std::clamp(value, -kMaxParameter, kMaxParameter);
  };
  ParameterDescription parameter{option.name, textOf(option.help), "text", bounded(option.min), bounded(option.max)};
  if ((option.flags & (AV_OPT_FLAG_READONLY | AV_OPT_FLAG_DEPRECATED)) != 0) return std::nullopt;
  if (isList(option)) return mayBePath(option) ? std::nullopt : std::optional(parameter);
  switch (option.type) {
    case AV_OPT_TYPE_INT:
    case AV_OPT_TYPE_INT64:
      describeWhole(option, all, parameter);
      break;
    case AV_OPT_TYPE_BOOL:
      parameter.type = option.default_val.i64 < 0 ? "choice" : "switch";
      parameter.initial = static_cast<double>(option.default_val.i64);
      parameter.initialText = "auto";
      parameter.choices = {"auto", "false", "true"};
      break;
    case AV_OPT_TYPE_FLOAT:
    case AV_OPT_TYPE_DOUBLE:
      parameter.type = "number";
      parameter.initial = option.default_val.dbl;
      break;
    case AV_OPT_TYPE_STRING:
      if (isListed(textOf(filter.name) + "." + option.name, kFilesRead)) {
        parameter.type = "file";
        break;
      }
      if (mayBePath(option)) return std::nullopt;
      [[fallthrough]];
    case AV_OPT_TYPE_COLOR:
    case AV_OPT_TYPE_IMAGE_SIZE:
    case AV_OPT_TYPE_VIDEO_RATE:
      parameter.initialText = textOf(option.default_val.str);
      break;
    case AV_OPT_TYPE_FLAGS:
    case AV_OPT_TYPE_DURATION:
    case AV_OPT_TYPE_RATIONAL:
    case AV_OPT_TYPE_PIXEL_FMT:
    case AV_OPT_TYPE_SAMPLE_FMT:
    case AV_OPT_TYPE_CHLAYOUT:
      break;
    default:
      return std::nullopt;
  }
  parameter.initial = std::max(parameter.lowest, std::min(bounded(parameter.initial), parameter.highest));
  return parameter;
}

// Whether this is a shorter name for another option. Only the longest name is listed.
bool isAlias(const AVOption* option, const std::vector<const AVOption*>& all) {
  return std::any_of(all.begin(), all.end(), [&](const AVOption* other) {
    return other->type != AV_OPT_TYPE_CONST && other->offset == option->offset &&
           std::pair(std::strlen(other->name), option) > std::pair(std::strlen(option->name), other);
  });
}

std::map<std::string, EffectDescription> scanFilters() {
  const FilterLibrary& api = FilterLibrary::get();
  const std::regex refused(kBlockedFilters);
  std::map<std::string, EffectDescription> effects;
  void* place = nullptr;
  while (const AVFilter* filter = api.av_filter_iterate(&place)) {
    // From FFmpeg 7.1 on, scale adds a second input if its size refers to one.
    const bool isDynamic = (filter->flags & (AVFILTER_FLAG_DYNAMIC_INPUTS | AVFILTER_FLAG_DYNAMIC_OUTPUTS)) != 0 &&
                           textOf(filter->name) != "scale";
    if (isDynamic || api.avfilter_filter_pad_count(filter, 0) != 1 || api.avfilter_filter_pad_count(filter, 1) != 1)
      continue;
    const AVMediaType type = api.avfilter_pad_get_type(filter->inputs, 0);
    if (type != api.avfilter_pad_get_type(filter->outputs, 0) || std::regex_match(filter->name, refused)) continue;
    EffectDescription effect{"ff-" + textOf(filter->name), textOf(filter->description), type == AVMEDIA_TYPE_AUDIO};
    const std::vector<const AVOption*> options = optionsIn(filter->priv_class);
    for (const AVOption* option : options) {
      if (const auto parameter = isAlias(option, options) ? std::nullopt : describeOption(*filter, *option, options))
        effect.parameters.push_back(*parameter);
    }
    effects[effect.name] = effect;
  }
  return effects;
}

const std::map<std::string, EffectDescription>& allowedFilters() {
  static const std::map<std::string, EffectDescription> effects = scanFilters();
  return effects;
}

}  // namespace

bool isListed(std::string_view name, std::string_view list) {
  const auto spaced = [](std::string_view text) { return std::string(1, ' ').append(text).append(1, ' '); };
  return spaced(list).find(spaced(name)) != std::string::npos;
}

std::vector<EffectDescription> describeFilters() {
  std::vector<EffectDescription> effects;
  for (const auto& each : allowedFilters()) effects.push_back(each.second);
  return effects;
}

const EffectDescription* allowedFilter(const std::string& effect) {
  const auto found = allowedFilters().find(effect);
  return found == allowedFilters().end() ? nullptr : &found->second;
}

std::string allowedOption(const std::string& filter, const std::string& name, size_t place) {
  const AVFilter& own = *FilterLibrary::get().avfilter_get_by_name(filter.c_str());
  const std::vector<const AVOption*> options = optionsIn(own.priv_class);
  std::optional<int> offset;
  for (const AVOption* option : options) {
    if (option->type == AV_OPT_TYPE_CONST || std::exchange(offset, option->offset) == option->offset) continue;
    const auto isNamed = [&](const AVOption* each) {
      return each->type != AV_OPT_TYPE_CONST && each->offset == option->offset && each->name == name;
    };
    if (name.empty() ? place-- > 0 : std::ranges::none_of(options, isNamed)) continue;
    const auto parameter = describeOption(own, *option, options);
    return parameter && parameter->type != "file" ? option->name : "";
  }
  return "";
}

}  // namespace cutty
