#include "media/option_lists.h"

#include <algorithm>

namespace cutty {

namespace {

EffectDescription describeClass(const AVClass* owner, const std::string& name, const std::string& help, int flags) {
  EffectDescription description{name, help};
  const std::vector<const AVOption*> all = optionsIn(owner);
  for (const AVOption* option : all) {
    // FFmpeg's codec_tag option has no flags, since the ffmpeg program sets the tag another way.
    const bool applies = (option->flags & flags) == flags || textOf(option->name) == "codec_tag";
    if (option->type == AV_OPT_TYPE_CONST || !applies) continue;
    auto& parameter =
        description.parameters.emplace_back(ParameterDescription{option->name, textOf(option->help), "text"});
    addChoices(*option, all, parameter);
    if (option->type == AV_OPT_TYPE_STRING) parameter.initialText = textOf(option->default_val.str);
  }
  return description;
}

bool classHas(const AVClass* owner, const std::string& name) {
  return std::ranges::any_of(optionsIn(owner), [&](const AVOption* option) { return option->name == name; });
}

}  // namespace

std::vector<const AVOption*> optionsIn(const AVClass* owner) {
  std::vector<const AVOption*> options;
  if (owner == nullptr) return options;
  for (const AVOption* option = nullptr; (option = av_opt_next(static_cast<const void*>(&owner), option)) != nullptr;)
    options.push_back(option);
  return options;
}

void addChoices(const AVOption& option, const std::vector<const AVOption*>& all, ParameterDescription& parameter) {
  for (const AVOption* constant : all) {
    if (constant->type != AV_OPT_TYPE_CONST || option.unit == nullptr || textOf(constant->unit) != option.unit)
      continue;
    parameter.choices.emplace_back(constant->name);
    if (constant->default_val.i64 == option.default_val.i64 && parameter.initialText.empty())
      parameter.initialText = constant->name;
  }
}

std::vector<EffectDescription> describeEncoder(const std::string& name) {
  const AVCodec* codec = avcodec_find_encoder_by_name(name.c_str());
  if (codec == nullptr) return {};
  const int kind = codec->type == AVMEDIA_TYPE_AUDIO ? AV_OPT_FLAG_AUDIO_PARAM : AV_OPT_FLAG_VIDEO_PARAM;
  return {describeClass(codec->priv_class, name, textOf(codec->long_name), 0),
          describeClass(avcodec_get_class(), "any encoder", "", AV_OPT_FLAG_ENCODING_PARAM | kind)};
}

std::vector<EffectDescription> describeMuxer(const std::string& name) {
  const AVOutputFormat* format = av_guess_format(name.c_str(), nullptr, nullptr);
  if (format == nullptr) return {};
  return {describeClass(format->priv_class, name, textOf(format->long_name), 0),
          describeClass(avformat_get_class(), "any format", "", AV_OPT_FLAG_ENCODING_PARAM)};
}

bool isInputOption(AVFormatContext& input, const std::string& name) {
  const auto decoderHas = [&](const AVStream* stream) {
    const AVCodec* decoder = avcodec_find_decoder(stream->codecpar->codec_id);
    return decoder != nullptr && classHas(decoder->priv_class, name);
  };
  return classHas(avformat_get_class(), name) || classHas(input.iformat->priv_class, name) ||
         classHas(avcodec_get_class(), name) || std::ranges::any_of(streamsOf(input), decoderHas);
}

}  // namespace cutty
