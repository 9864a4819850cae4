#include "binding/read_values.h"

namespace cutty {
namespace {

template <typename Value>
Value named(Given name, int (*lookUp)(const char*), Value unknown) {
  const int value = lookUp(name.text().c_str());
  return value < 0 ? unknown : static_cast<Value>(value);
}

Colour readColour(Given colour) {
  return {named(colour["matrix"], av_color_space_from_name, AVCOL_SPC_UNSPECIFIED),
          colour["range"].text() == "full" ? AVCOL_RANGE_JPEG : AVCOL_RANGE_MPEG,
          named(colour["primaries"], av_color_primaries_from_name, AVCOL_PRI_UNSPECIFIED),
          named(colour["transfer"], av_color_transfer_from_name, AVCOL_TRC_UNSPECIFIED)};
}

ChannelLayout readChannels(Given channels) {
  const std::vector<std::string> names = channels.list([](Given name) { return name.text(); });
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

PlanFormat readFormat(Given format) {
  const std::string scan = format["scan"].text();
  return {format["width"].integer(),
          format["height"].integer(),
          format["pixelAspect"].ratio(),
          format["frameRate"].ratio(),
          scan == "progressive" ? AV_FIELD_PROGRESSIVE
          : scan == "top-first" ? AV_FIELD_TT
                                : AV_FIELD_BB,
          readColour(format["colour"]),
          {readChannels(format["channels"]), format["sampleRate"].integer()}};
}

PlanSource readSource(Given source) {
  return {source["path"].text(), source["stream"].integer(),
          source["gains"].list([](Given row) { return row.list([](Given gain) { return gain.real(); }); }),
          source["nested"].present() ? std::make_shared<const Plan>(readPlan(source["nested"])) : nullptr,
          source["rate"].present() ? source["rate"].ratio() : AVRational{0, 1}};
}

std::vector<PlanClip> readClips(Given clips, const Plan& plan) {
  return clips.list([&](Given clip) {
    const auto source = static_cast<size_t>(clip["source"].integer());
    if (source >= plan.sources.size()) throw std::out_of_range("A clip of the plan has no source.");
    return PlanClip{clip.range(), source, clip["sourceStart"].wide()};
  });
}

Options readOptions(Given options) {
  return options.list([](Given option) { return std::pair(option["name"].text(), option["value"].text()); });
}

}  // namespace

Plan readPlan(Given plan) {
  Plan result{readFormat(plan["format"]), plan["sources"].list(readSource), {}, {}};
  const auto readTrack = [&](Given track) {
    return PlanTrack{track["level"].real(), readClips(track["clips"], result)};
  };
  result.video = plan["video"].list(readTrack);
  result.audio = plan["audio"].list(readTrack);
  return result;
}

Encoding readEncoding(Given encoding) {
  return {encoding["codec"].text(), readOptions(encoding["options"]),
          encoding["format"].present() ? encoding["format"].text() : ""};
}

Destination readDestination(Given destination) {
  return {destination["path"].text(), destination["name"].text(), destination["muxer"].text(),
          readOptions(destination["options"])};
}

PictureRequest readPictureRequest(Given request) {
  PictureRequest result;
  result.moment = {request["time"].wide(), request["span"].wide(),
                   static_cast<Direction>(request["direction"].integer())};
  result.width = request["width"].integer();
  result.height = request["height"].integer();
  result.quality = request["quality"].text() == "draft" ? Quality::draft : Quality::best;
  const Given form = request["form"];
  const std::string kind = form["kind"].text();
  if (kind == "sixel") {
    result.kind = PictureKind::sixel;
    result.registers = form["registers"].integer();
  } else if (kind == "image") {
    result.image = readEncoding(form["encoding"]);
  } else {
    result.kind = kind == "blocks" ? PictureKind::blocks : PictureKind::deflatedRgb;
  }
  return result;
}

RenderJob readRenderJob(Given job) {
  const auto readStream = [](Given stream) {
    StreamJob result{readPlan(stream["plan"]), readEncoding(stream["encoding"]), {}};
    result.untouched = readClips(stream["untouched"], result.plan);
    return result;
  };
  return {job["range"].range(),
          readDestination(job["destination"]),
          job["treatment"].choice<Treatment>({"convert", "preset", "match", "alike", "smart", "copy"}),
          job["video"].list(readStream),
          job["audio"].list(readStream),
          job["chapters"].list([](Given chapter) {
            return Chapter{chapter["start"].wide(), chapter["title"].text()};
          }),
          job["metadata"].flag(),
          job["dryRun"].flag()};
}

}  // namespace cutty
