#include "binding/read_values.h"

namespace cutty {
namespace {

template <typename Value>
Value named(JsValue name, int (*lookUp)(const char*), Value unknown) {
  const int value = lookUp(name.text().c_str());
  return value < 0 ? unknown : static_cast<Value>(value);
}

Colour readColour(JsValue colour) {
  return {named(colour["matrix"], av_color_space_from_name, AVCOL_SPC_UNSPECIFIED),
          colour["range"].choice<AVColorRange>({{"limited", AVCOL_RANGE_MPEG}, {"full", AVCOL_RANGE_JPEG}}),
          named(colour["primaries"], av_color_primaries_from_name, AVCOL_PRI_UNSPECIFIED),
          named(colour["transfer"], av_color_transfer_from_name, AVCOL_TRC_UNSPECIFIED)};
}

ChannelLayout readChannels(JsValue channels) {
  const std::vector<std::string> names = channels.texts();
  uint64_t mask = 0;
  for (const std::string& name : names) {
    const AVChannel channel = av_channel_from_string(name.c_str());
    if (channel >= 0 && channel < 64) mask |= uint64_t{1} << channel;
  }
  AVChannelLayout layout{};
  if (av_channel_layout_from_mask(&layout, mask) < 0 || layout.nb_channels != static_cast<int>(names.size())) {
    av_channel_layout_default(&layout, static_cast<int>(names.size()));
  }
  return ChannelLayout(layout);
}

PlanFormat readFormat(JsValue format) {
  return {format["width"].integer(),
          format["height"].integer(),
          format["pixelAspect"].ratio(),
          format["frameRate"].ratio(),
          format["scan"].choice<AVFieldOrder>(
              {{"progressive", AV_FIELD_PROGRESSIVE}, {"top-first", AV_FIELD_TT}, {"bottom-first", AV_FIELD_BB}}),
          readColour(format["colour"]),
          {readChannels(format["channels"]), format["sampleRate"].integer()},
          format["model"].choice<ColourModel>({{"auto", ColourModel::automatic},
                                               {"yuv", ColourModel::yuv},
                                               {"rgb", ColourModel::rgb},
                                               {"float", ColourModel::real}}),
          format["scaling"].choice<Kernel>({{"nearest", Kernel::nearest},
                                            {"bilinear", Kernel::bilinear},
                                            {"bicubic", Kernel::bicubic},
                                            {"lanczos", Kernel::lanczos}})};
}

std::optional<PlanSource::Original> readOriginal(JsValue original) {
  if (!original.present()) return std::nullopt;
  return PlanSource::Original{original["width"].integer(), original["height"].integer(),
                              original["pixelAspect"].ratio()};
}

std::vector<std::vector<float>> readGains(JsValue gains) {
  return gains.list([](JsValue row) { return row.list([](JsValue gain) { return gain.float32(); }); });
}

PlanSource readSource(JsValue source) {
  return {source["path"].text(),
          source["stream"].integer(),
          readGains(source["gains"]),
          source["nested"].present() ? std::make_shared<const Plan>(readPlan(source["nested"])) : nullptr,
          source["rate"].present() ? source["rate"].ratio() : AVRational{0, 1},
          readOriginal(source["original"])};
}

size_t readSourceIndex(JsValue index, const Plan& plan) {
  const auto source = static_cast<size_t>(index.integer());
  if (source >= plan.sources.size()) index.refuse("the index of one of the plan's sources");
  return source;
}

Transition readTransition(JsValue given, const Plan& plan) {
  return {given["name"].choice<Transition::Kind>({{"dissolve", Transition::Kind::dissolve},
                                                  {"wipe", Transition::Kind::wipe},
                                                  {"slide", Transition::Kind::slide},
                                                  {"band-slide", Transition::Kind::bandSlide},
                                                  {"band-wipe", Transition::Kind::bandWipe},
                                                  {"iris", Transition::Kind::iris},
                                                  {"flash", Transition::Kind::flash},
                                                  {"zoom", Transition::Kind::zoom},
                                                  {"shape-wipe", Transition::Kind::shapeWipe},
                                                  {"crossfade", Transition::Kind::crossfade}}),
          given["length"].int64(),
          given["direction"].choice<Transition::Direction>({{"right", Transition::Direction::right},
                                                            {"left", Transition::Direction::left},
                                                            {"down", Transition::Direction::down},
                                                            {"up", Transition::Direction::up}}),
          given["motion"].textAmong({"in", "out"}) == "out",
          given["bands"].integer(),
          given["magnification"].float64(),
          given["feather"].float64() / 100,
          given["source"].present() ? readSourceIndex(given["source"], plan) : 0,
          given["law"].textAmong({"power", "linear"}) == "power"};
}

Curve readCurve(JsValue curve) {
  return Curve(curve["value"].float64(), curve["keys"].list([](JsValue key) {
    return Curve::Key{key["time"].int64(), key["value"].float64(), key["arrive"].float64(), key["leave"].float64(),
                      key["holds"].flag()};
  }));
}

// Returns the function that gives a curve by its name. A curve that is absent is constant at 0.
auto readCurves(JsValue curves) {
  return [curves](const std::string& name) {
    return curves[name.c_str()].present() ? readCurve(curves[name.c_str()]) : Curve();
  };
}

std::shared_ptr<const ClipSettings> readClipSettings(JsValue given, const Plan& plan) {
  if (!given.present()) return nullptr;
  const auto curve = readCurves(given["curves"]);
  const auto fade = [&](const char* name) {
    return given[name].present() ? std::optional(given[name].range()) : std::nullopt;
  };
  return std::make_shared<const ClipSettings>(
      ClipSettings{given["timePoints"].list([](JsValue point) {
                     return ClipSettings::TimePoint{point["clipTime"].float64(), point["sourceTime"].float64()};
                   }),
                   fade("fadeIn"), fade("fadeOut"), given["keepsPitch"].flag(),
                   given["chain"].present() ? std::optional(readSourceIndex(given["chain"], plan)) : std::nullopt,
                   curve("x"), curve("y"), curve("scale"), curve("opacity"), curve("rotation"), curve("crop-left"),
                   curve("crop-right"), curve("crop-top"), curve("crop-bottom"), curve("mode"), curve("fit")});
}

std::vector<PlanClip> readClips(JsValue clips, const Plan& plan) {
  return clips.list([&](JsValue clip) {
    return PlanClip{
        clip.range(), readSourceIndex(clip["source"], plan), clip["sourceStart"].int64(),
        clip["transition"].present() ? std::optional(readTransition(clip["transition"], plan)) : std::nullopt,
        readClipSettings(clip["settings"], plan)};
  });
}

Mask readMask(JsValue mask) {
  return {mask["subtracts"].flag(), readCurve(mask["value"]), readCurve(mask["feather"]),
          mask["points"].list([](JsValue point) {
            const std::vector<Curve> c = point.list(readCurve);
            if (c.size() != 6) point.refuse("a list of six curves");
            return std::array{c[0], c[1], c[2], c[3], c[4], c[5]};
          })};
}

PlanEffect readEffect(JsValue effect) {
  const auto text = [](JsValue each) { return each.text(); };
  return {effect["name"].text(),
          effect.range(),
          effect["curves"].members(readCurve),
          effect["texts"].members(text),
          effect["files"].members(text),
          effect["sharers"].list(readTap),
          effect["isCopy"].flag(),
          effect["serial"].int64(),
          effect["active"].present() ? effect["active"].range() : effect.range()};
}

PlanTrack readTrack(JsValue track, const Plan& plan) {
  const auto curve = readCurves(track["curves"]);
  const auto placement = [&](const std::string& name) {
    return PanZoom{curve(name + "-x"), curve(name + "-y"), curve(name + "-zoom")};
  };
  return {curve("fade"),
          curve("mute"),
          curve("speed"),
          curve("pan"),
          curve("pan-depth"),
          track["width"].integer(),
          track["height"].integer(),
          track["fit"].choice<PlanTrack::Fit>({{"fit", PlanTrack::Fit::fit},
                                               {"fill", PlanTrack::Fit::fill},
                                               {"stretch", PlanTrack::Fit::stretch},
                                               {"none", PlanTrack::Fit::none}}),
          curve("mode"),
          placement("camera"),
          placement("projector"),
          track["masks"].list(readMask),
          readClips(track["clips"], plan),
          track["effects"].list(readEffect),
          -1 - track["index"].int64()};
}

SubtitleJob readSubtitles(JsValue job) {
  return {job["codec"].choice<AVCodecID>(
              {{"subrip", AV_CODEC_ID_SUBRIP}, {"ass", AV_CODEC_ID_ASS}, {"webvtt", AV_CODEC_ID_WEBVTT}}),
          job["header"].text(), job["language"].text(),
          job["cues"].list([](JsValue cue) { return std::pair(cue.range(), cue["text"].text()); })};
}

}  // namespace

Options readOptions(JsValue options) {
  return options.list([](JsValue option) { return std::pair(option["name"].text(), option["value"].text()); });
}

Finishing readFinishing(JsValue finishing) {
  if (!finishing.present()) return {};
  const auto readLabel = [](JsValue label) {
    const auto optionalText = [](JsValue text) { return text.present() ? std::optional(text.text()) : std::nullopt; };
    return StreamLabel{
        label["kind"].choice<AVMediaType>(
            {{"video", AVMEDIA_TYPE_VIDEO}, {"audio", AVMEDIA_TYPE_AUDIO}, {"subtitle", AVMEDIA_TYPE_SUBTITLE}}),
        label["index"].integer(), optionalText(label["title"]), optionalText(label["language"]),
        label["isDefault"].optionalFlag()};
  };
  return {readOptions(finishing["tags"]), finishing["streams"].list(readLabel), finishing["cover"].text(),
          finishing["attachments"].texts(), finishing["quarterTurns"].integer()};
}

std::optional<Confinement> readConfinement(JsValue confinement) {
  if (!confinement.present()) return std::nullopt;
  return Confinement{confinement["writable"].texts(), confinement["readable"].texts()};
}

Tap readTap(JsValue tap) {
  return {static_cast<size_t>(tap["track"].integer()), static_cast<size_t>(tap["effects"].integer())};
}

Plan readPlan(JsValue plan) {
  Plan result{readFormat(plan["format"]), plan["sources"].list(readSource), {}, {}, plan["stamp"].int64()};
  result.video = plan["video"].list([&](JsValue track) { return readTrack(track, result); });
  result.audio = plan["audio"].list([&](JsValue track) { return readTrack(track, result); });
  return result;
}

Encoding readEncoding(JsValue encoding) {
  const auto text = [&](const char* key) { return encoding[key].present() ? encoding[key].text() : ""; };
  const auto whole = [&](const char* key) { return encoding[key].present() ? encoding[key].integer() : 0; };
  return {encoding["codec"].text(),
          readOptions(encoding["options"]),
          text("format"),
          encoding["quality"].present() ? std::optional(encoding["quality"].float64()) : std::nullopt,
          text("device"),
          text("bitstreamFilter"),
          whole("streamId"),
          whole("sampleRate"),
          whole("channels"),
          encoding["pass"].present() ? encoding["pass"].integerAmong({1, 2}) : 0,
          text("statistics"),
          text("alphaFormat")};
}

Destination readDestination(JsValue destination) {
  return {destination["path"].text(), destination["name"].text(), destination["muxer"].text(),
          readOptions(destination["options"])};
}

PictureRequest readPictureRequest(JsValue request) {
  PictureRequest result;
  result.moment = {request["time"].int64(), request["span"].int64(),
                   static_cast<Direction>(request["direction"].integerAmong({-1, 0, 1}))};
  result.width = request["width"].integer();
  result.height = request["height"].integer();
  result.quality = request["quality"].choice<Quality>({{"draft", Quality::draft}, {"best", Quality::best}});
  if (const JsValue window = request["window"]; window.present())
    result.window = {window["left"].float64(), window["top"].float64(), window["right"].float64(),
                     window["bottom"].float64()};
  if (request["scope"].present())
    result.scope = request["scope"].choice<Scope>({{"waveform", Scope::waveform},
                                                   {"vectorscope", Scope::vectorscope},
                                                   {"histogram", Scope::histogram},
                                                   {"spectrogram", Scope::spectrogram}});
  if (request["guides"].present()) {
    result.guides = request["guides"].list([](JsValue guide) {
      return Guide{guide["points"].list([](JsValue point) {
                     return std::array{point["x"].float64(), point["y"].float64()};
                   }),
                   Rgb::unpack(guide["colour"].integer())};
    });
  }
  const JsValue form = request["form"];
  result.kind = form["kind"].choice<PictureKind>({{"sixel", PictureKind::sixel},
                                                  {"paletted", PictureKind::paletted},
                                                  {"rgb", PictureKind::rgb},
                                                  {"deflated-rgb", PictureKind::deflatedRgb},
                                                  {"blocks", PictureKind::blocks},
                                                  {"image", PictureKind::image},
                                                  {"display", PictureKind::display}});
  if (result.kind == PictureKind::sixel || result.kind == PictureKind::paletted)
    result.colours = form["colours"].integer();
  if (result.kind == PictureKind::image) result.image = readEncoding(form["encoding"]);
  if (request["coarseness"].present()) result.coarseness = request["coarseness"].float32();
  if (const JsValue cutting = request["cutting"]; cutting.present()) {
    const auto readHole = [](JsValue hole) {
      return Rectangle{hole["x"].integer(), hole["y"].integer(), hole["width"].integer(), hole["height"].integer()};
    };
    result.cutting = Cutting{cutting["cell"]["width"].integer(), cutting["cell"]["height"].integer(),
                             cutting["cells"].integer(),         cutting["canvas"].integer(),
                             cutting["follows"].flag(),          cutting["hidden"].list(readHole)};
  }
  return result;
}

PlayRange readPlayRange(JsValue run) {
  return {run["from"].int64(), run["until"].int64(), run["speed"].float64(), run["soft"].optionalFlag()};
}

TransportState readTransportState(JsValue cue) {
  return {cue["take"].int64(),         readPlayRange(cue["seen"]),
          readPlayRange(cue["heard"]), cue["picture"].present() ? readPlan(cue["picture"]) : Plan{},
          readPlan(cue["sound"]),      readGains(cue["gains"])};
}

RenderJob readRenderJob(JsValue job) {
  const auto readStream = [](JsValue stream) {
    StreamJob result{readPlan(stream["plan"]), readEncoding(stream["encoding"]), {}};
    result.untouched = readClips(stream["untouched"], result.plan);
    if (stream["parts"].present()) result.parts = stream["parts"].texts();
    result.reformats = stream["reformats"].optionalFlag();
    result.exactCuts = stream["exactCuts"].optionalFlag();
    if (const JsValue level = stream["level"]; level.present())
      result.level = SoundLevel{level["loudness"].float64(), level["truePeak"].float64()};
    return result;
  };
  return {
      job["range"].range(),
      readDestination(job["destination"]),
      job["treatment"].choice<CodingMode>({{"convert", CodingMode::convert},
                                           {"preset", CodingMode::preset},
                                           {"match", CodingMode::match},
                                           {"alike", CodingMode::alike},
                                           {"smart", CodingMode::smart},
                                           {"copy", CodingMode::copy}}),
      job["video"].list(readStream),
      job["audio"].list(readStream),
      job["chapters"].list([](JsValue chapter) {
        return Chapter{chapter["start"].int64(), chapter["title"].text()};
      }),
      job["metadata"].flag(),
      job["dryRun"].flag(),
      job["part"].present() ? std::optional(job["part"].range()) : std::nullopt,
      job["glimpse"].present() ? job["glimpse"].text() : "",
      job["subtitles"].present() ? job["subtitles"].list(readSubtitles) : std::vector<SubtitleJob>(),
      job["dropsSubtitles"].optionalFlag(),
      job["entries"].present() ? job["entries"].list([](JsValue time) { return time.int64(); }) : std::vector<Flicks>(),
      readFinishing(job["finishing"])};
}

}  // namespace cutty
