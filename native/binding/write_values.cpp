#include "binding/write_values.h"

#include <hwy/targets.h>

#include <array>

namespace cutty {
namespace {

constexpr std::array<const char*, 4> kKinds{"video", "audio", "subtitle", "other"};

template <typename Items, typename Describe>
Napi::Array listOf(Napi::Env env, const Items& items, Describe describe) {
  Napi::Array list = Napi::Array::New(env);
  for (const auto& item : items) list[list.Length()] = describe(item);
  return list;
}

Napi::Array textsOf(Napi::Env env, const std::vector<std::string>& texts) {
  return listOf(env, texts, [](const std::string& text) { return text; });
}

Napi::Object ratioOf(Napi::Env env, AVRational ratio) {
  Napi::Object object = Napi::Object::New(env);
  av_reduce(&ratio.num, &ratio.den, ratio.num, ratio.den, INT_MAX);
  object["num"] = ratio.num;
  object["den"] = ratio.den;
  return object;
}

void addPicture(Napi::Object& object, const VideoInfo& video) {
  const Napi::Env env = object.Env();
  object["width"] = video.shape.width;
  object["height"] = video.shape.height;
  object["pixelFormat"] = textOf(av_get_pix_fmt_name(video.shape.pixels));
  object["pixelAspect"] = ratioOf(env, video.pixelAspect);
  object["rotation"] = video.orientation.degreesClockwise();
  object["mirrored"] = video.orientation.mirrored();
  object["frameRate"] = ratioOf(env, video.timing.rate);
  object["variableRate"] = video.timing.variable;
  if (video.timing.variable && video.frameCount > 0) object["frames"] = video.frameCount;
  object["still"] = video.still;
  object["alpha"] = mayBeTransparent(video.shape.pixels);
  object["scan"] = video.fieldOrder == AV_FIELD_PROGRESSIVE ? "progressive"
                   : video.fieldOrder == AV_FIELD_TT        ? "top-first"
                                                            : "bottom-first";
  Napi::Object colour = Napi::Object::New(env);
  colour["matrix"] = textOf(av_color_space_name(video.shape.colour.matrix));
  colour["range"] = video.shape.colour.range == AVCOL_RANGE_JPEG ? "full" : "limited";
  colour["primaries"] = textOf(av_color_primaries_name(video.shape.colour.primaries));
  colour["transfer"] = textOf(av_color_transfer_name(video.shape.colour.transfer));
  object["colour"] = colour;
}

void addSound(Napi::Object& object, const SoundFormat& sound) {
  std::vector<std::string> names(sound.layout.count());
  for (size_t channel = 0; channel < names.size(); ++channel)
    names[channel] = sound.layout.nameOf(static_cast<int>(channel));
  object["sampleRate"] = sound.rate;
  object["channels"] = textsOf(object.Env(), names);
  object["layout"] = sound.layout.describe();
}

Napi::Object describeStream(Napi::Env env, const StreamInfo& stream) {
  Napi::Object object = Napi::Object::New(env);
  object["index"] = stream.index;
  object["kind"] = kKinds.at(static_cast<size_t>(stream.kind));
  object["codec"] = avcodec_get_name(stream.parameters->codec_id);
  object["language"] = stream.language == "und" ? "" : stream.language;
  object["title"] = stream.title;
  object["isDefault"] = stream.isDefault;
  if (!stream.editable()) return object;
  object["start"] = stream.extent.start;
  object["end"] = stream.extent.end;
  if (stream.kind == StreamKind::video) {
    addPicture(object, stream.video);
  } else {
    addSound(object, stream.sound);
  }
  return object;
}

}  // namespace

Napi::Value describeMedia(Napi::Env env, const MediaFile& file) {
  Napi::Object object = Napi::Object::New(env);
  object["container"] = file.container();
  object["duration"] = file.duration();
  Napi::Array streams = Napi::Array::New(env);
  for (const StreamInfo& stream : file.streams()) {
    if (!file.selection().leftOut.contains(stream.index)) streams[streams.Length()] = describeStream(env, stream);
  }
  object["streams"] = streams;
  object["timecode"] = file.timecode();
  object["choices"] = textsOf(env, file.selection().choices);
  object["warnings"] = textsOf(env, file.warnings());
  object["chapters"] = listOf(env, file.chapters(), [&](const Chapter& chapter) {
    Napi::Object entry = Napi::Object::New(env);
    entry["start"] = chapter.start;
    entry["title"] = chapter.title;
    return entry;
  });
  return object;
}

Napi::Value describeRanges(Napi::Env env, const std::vector<Range>& ranges) {
  return listOf(env, ranges, [&](Range range) {
    Napi::Object object = Napi::Object::New(env);
    object["start"] = range.start;
    object["end"] = range.end;
    return object;
  });
}

Napi::Value describeTimes(Napi::Env env, const std::vector<Flicks>& times) {
  Napi::Float64Array array = Napi::Float64Array::New(env, times.size());
  std::copy(times.begin(), times.end(), array.Data());
  return array;
}

Napi::Value describeAnalysis(Napi::Env env, const AnalysisResult& findings) {
  return listOf(env, findings, [&](const AnalysedCurve& finding) {
    Napi::Object object = Napi::Object::New(env);
    object["name"] = finding.name;
    object["times"] = listOf(env, finding.keys, [](auto& key) { return static_cast<double>(key.first); });
    object["values"] = listOf(env, finding.keys, [](auto& key) { return key.second; });
    return object;
  });
}

Napi::Value describeEffects(Napi::Env env, const std::vector<EffectDescription>& effects) {
  const auto describeParameter = [&](const ParameterDescription& parameter) {
    Napi::Object object = Napi::Object::New(env);
    object["name"] = parameter.name;
    object["help"] = parameter.help;
    object["type"] = parameter.type;
    object["lowest"] = parameter.lowest;
    object["highest"] = parameter.highest;
    object["initial"] = parameter.initial;
    object["initialText"] = parameter.initialText;
    object["choices"] = textsOf(env, parameter.choices);
    return object;
  };
  return listOf(env, effects, [&](const EffectDescription& effect) {
    Napi::Object object = Napi::Object::New(env);
    object["name"] = effect.name;
    object["help"] = effect.help;
    object["kind"] = effect.isSound ? "audio" : "video";
    object["parameters"] = listOf(env, effect.parameters, describeParameter);
    return object;
  });
}

Napi::Value describeTiles(Napi::Env env, const std::vector<Tile>& tiles) {
  Napi::Array list = Napi::Array::New(env);
  for (const auto& [part, bytes] : tiles) {
    Napi::Object tile = Napi::Object::New(env);
    tile["x"] = part.x;
    tile["y"] = part.y;
    tile["width"] = part.width;
    tile["height"] = part.height;
    tile["bytes"] = Napi::Buffer<char>::Copy(env, bytes.data(), bytes.size());
    list[list.Length()] = tile;
  }
  return list;
}

Napi::Value describeTexts(Napi::Env env, const std::vector<std::string>& texts) {
  Napi::Array list = Napi::Array::New(env);
  for (const std::string& text : texts) list[list.Length()] = text;
  return list;
}

Napi::Value describeLevels(Napi::Env env, const PeakLevels& levels) {
  Napi::Object object = Napi::Object::New(env);
  object["tracks"] = listOf(env, levels.tracks, std::identity());
  object["channels"] = listOf(env, levels.channels, std::identity());
  return object;
}

Napi::Value describeReport(Napi::Env env, const RenderReport& report) {
  Napi::Object object = Napi::Object::New(env);
  object["frames"] = report.frames;
  object["streams"] = listOf(env, report.streams, [&](const StreamReport& stream) {
    Napi::Object entry = Napi::Object::New(env);
    entry["kind"] = kKinds.at(static_cast<size_t>(stream.kind));
    entry["codec"] = stream.codec;
    entry["copied"] = describeRanges(env, stream.copied);
    entry["lossless"] = stream.lossless;
    entry["reencodeReason"] = stream.reencodeReason;
    entry["divisible"] = stream.divisible;
    entry["bitrate"] = stream.bitrate;
    if (stream.level) {
      Napi::Object level = Napi::Object::New(env);
      level["loudness"] = stream.level->loudness;
      level["truePeak"] = stream.level->truePeak;
      entry["level"] = level;
    }
    return entry;
  });
  object["notices"] = textsOf(env, report.notices);
  return object;
}

Napi::Value describeLibraries(Napi::Env env) {
  std::vector<std::string> encoders;
  std::vector<std::string> decoders;
  void* cursor = nullptr;
  while (const AVCodec* codec = av_codec_iterate(&cursor)) {
    if (av_codec_is_encoder(codec) != 0) encoders.emplace_back(codec->name);
    if (av_codec_is_decoder(codec) != 0) decoders.emplace_back(avcodec_get_name(codec->id));
  }
  Napi::Object object = Napi::Object::New(env);
  object["ffmpeg"] = av_version_info();
  object["vectors"] = listOf(env, hwy::SupportedAndGeneratedTargets(), hwy::TargetName);
  object["encoders"] = textsOf(env, encoders);
  object["decoders"] = textsOf(env, decoders);
  return object;
}

}  // namespace cutty
