#include "render/metadata.h"

extern "C" {
#include <libavutil/avstring.h>
#include <libavutil/timecode.h>
}

#include <filesystem>

#include "media/av_versions.h"
#include "render/attachments.h"
#include "render/finishing.h"
#include "splice/bits.h"

namespace cutty {
namespace {

std::vector<const AVDictionaryEntry*> entriesOf(const AVDictionary* tags) {
  std::vector<const AVDictionaryEntry*> entries;
  for (const AVDictionaryEntry* entry = nullptr;
       (entry = av_dict_get(tags, "", entry, AV_DICT_IGNORE_SUFFIX)) != nullptr;)
    entries.push_back(entry);
  return entries;
}

bool startsWithAny(const char* key, std::initializer_list<const char*> starts) {
  return std::any_of(starts.begin(), starts.end(),
                     [&](const char* start) { return av_stristart(key, start, nullptr) != 0; });
}

// Whether a tag describes the source file's bytes, length or writer, and so would be wrong in the output.
bool isStale(const char* key) {
  return startsWithAny(key, {"encoder",
                             "major_brand",
                             "minor_version",
                             "compatible_brands",
                             "duration",
                             "bps",
                             "number_of_",
                             "_statistics",
                             "vendor_id",
                             "alpha_mode",
                             "timecode",
                             "itunsmpb",
                             "tlen",
                             "software",
                             "variant_bitrate",
                             "operational_pattern",
                             "uid",
                             "generation_uid",
                             "material_package",
                             "file_package",
                             "product_",
                             "company_name",
                             "toolkit_version",
                             "application_platform",
                             "modification_date",
                             "id3v2_priv",
                             "track_name"});
}

void copyTags(const RenderRun& run, const AVDictionary* from, AVDictionary*& to) {
  const bool setsLoudness = !run.job.audio.empty() && run.job.audio[0].level;
  for (const AVDictionaryEntry* entry : entriesOf(from)) {
    // These tell a player how to correct the loudness that the source had.
    const bool isOldGain = setsLoudness && startsWithAny(entry->key, {"replaygain_", "r128_", "itunnorm"});
    if (!isStale(entry->key) && !isOldGain) av_dict_set(&to, entry->key, entry->value, 0);
  }
}

void copySideData(const RenderRun& run, const AVStream& source, const Output& output) {
  const auto copy = [&](AVPacketSideDataType type) {
    const ByteSpan bytes = sideDataOf(source, type);
    if (!bytes.empty() && sideDataOf(*output.stream, type).empty()) addSideData(*output.stream, type, bytes);
    return !bytes.empty();
  };
  if (output.sourceClips.empty() && !output.matchesOrigin) return;
  for (const auto type : {AV_PKT_DATA_MASTERING_DISPLAY_METADATA, AV_PKT_DATA_CONTENT_LIGHT_LEVEL, kAmbientLightData,
                          AV_PKT_DATA_SPHERICAL, AV_PKT_DATA_STEREO3D})
    copy(type);
  if (output.matchesOrigin) {
    for (const auto type : {AV_PKT_DATA_DISPLAYMATRIX, AV_PKT_DATA_ICC_PROFILE, kCroppingData}) copy(type);
  }
  if (output.whole && copy(AV_PKT_DATA_DOVI_CONF)) {
    copy(kEnhancementLayerData);
    run.muxer.addOption("strict", "unofficial");
  }
  if (!output.whole && !sideDataOf(source, AV_PKT_DATA_DOVI_CONF).empty()) {
    run.report.notices.emplace_back(
        "Dolby Vision is left out, since re-encoded frames lack it; the picture under it is kept.");
  }
}

// The first frame keeps the timecode that it had.
void copyTimecode(const AVFormatContext& source, const Output& output, AVFormatContext& file) {
  const SourceClip& first = output.sourceClips.front();
  std::string text = tagOf(source.streams[first.stream->index]->metadata, "timecode");
  if (text.empty()) text = tagOf(source.metadata, "timecode");
  const AVRational rate = first.stream->video.timing.rate;
  AVTimecode start{};
  if (text.empty() || av_timecode_init_from_string(&start, rate, text.c_str(), nullptr) < 0) return;
  std::array<char, AV_TIMECODE_STR_SIZE> moved{};
  av_timecode_make_string(&start, moved.data(),
                          static_cast<int>(nearestUnit(first.clip.sourceStart - first.stream->extent.start, rate)));
  if (text != "00:00:00:00" || std::string_view(source.iformat->name) != "mxf")
    av_dict_set(&file.metadata, "timecode", moved.data(), 0);
}

void addChapters(const RenderRun& run) {
  std::vector<Chapter> chapters = run.job.chapters;
  // MP4 would move the first chapter to the start, so what comes before it needs a chapter of its own.
  if (!chapters.empty() && chapters[0].start > 0 && run.muxer.container().isMp4())
    chapters.insert(chapters.begin(), Chapter{0, "Start"});
  AVFormatContext& file = run.muxer.context();
  for (size_t index = 0; index < chapters.size(); ++index) {
    auto* chapter = static_cast<AVChapter*>(allocated(av_mallocz(sizeof(AVChapter))));
    av_dynarray_add(static_cast<void*>(&file.chapters), reinterpret_cast<int*>(&file.nb_chapters), chapter);
    chapter->id = static_cast<int64_t>(index) + 1;
    chapter->time_base = {1, 1000};
    chapter->start = nearestUnit(chapters[index].start, {1000, 1});
    chapter->end =
        nearestUnit(index + 1 < chapters.size() ? chapters[index + 1].start : run.job.range.length(), {1000, 1});
    av_dict_set(&chapter->metadata, "title", chapters[index].title.c_str(), 0);
  }
}

void copyFileMetadata(const RenderRun& run, const MediaFile& file, const AVFormatContext& source,
                      std::vector<std::unique_ptr<Output>>& outputs) {
  AVFormatContext& output = run.muxer.context();
  copyTags(run, source.metadata, output.metadata);
  for (const StreamInfo& stream : file.streams()) {
    if (stream.kind != StreamKind::other || stream.index >= static_cast<int>(source.nb_streams) ||
        file.selection().leftOut.contains(stream.index))
      continue;
    const AVCodecParameters& parameters = *stream.parameters;
    // Timecode and chapters are written anew, and a disc's navigation means nothing outside it.
    const bool remade = isOneOf(parameters.codec_tag, {MKTAG('t', 'm', 'c', 'd'), MKTAG('t', 'e', 'x', 't')}) ||
                        parameters.codec_id == AV_CODEC_ID_DVD_NAV;
    if (remade || copyAttachment(run, *source.streams[stream.index], stream, outputs)) continue;
    std::array<char, AV_FOURCC_MAX_STRING_SIZE> tag{};
    const std::string what = parameters.codec_id != AV_CODEC_ID_NONE && parameters.codec_id != AV_CODEC_ID_BIN_DATA
                                 ? avcodec_get_name(parameters.codec_id)
                                 : av_fourcc_make_string(tag.data(), parameters.codec_tag);
    const std::string type = (source.streams[stream.index]->disposition & AV_DISPOSITION_ATTACHED_PIC) != 0
                                 ? "cover art"
                                 : textOf(av_get_media_type_string(parameters.codec_type));
    std::string& notice = run.report.notices.emplace_back("Stream " + std::to_string(stream.index));
    notice.append(" of ")
        .append(file.path())
        .append(" (")
        .append(type)
        .append(type.empty() ? "" : ", ")
        .append(what)
        .append(") is left out.");
  }
}

// A project lists a file's picture first and its default sound next. Unless the user has rearranged those, the streams
// go back to the places that they had in the file.
void restoreStreamOrder(const RenderRun& run, const std::vector<std::unique_ptr<Output>>& outputs) {
  if (run.job.treatment == CodingMode::convert || run.muxer.container().needsPictureFirst()) return;
  std::vector<const Output*> own;
  for (const auto& output : outputs) {
    if (output->origin && (own.empty() || output->origin->file == own[0]->origin->file)) own.push_back(output.get());
  }
  // A program stream has no list of its streams, so their numbers only reflect which was read first.
  if (own.empty() || own[0]->origin->file->demuxer() == "mpeg") return;
  const auto placeInProject = [](const Output* output) {
    const StreamInfo& stream = *output->origin->stream;
    return std::tuple(stream.kind, stream.kind == StreamKind::audio && !stream.isDefault, stream.index);
  };
  if (!std::ranges::is_sorted(own, {}, placeInProject)) return;
  std::ranges::stable_sort(own, {}, [](const Output* output) { return output->origin->stream->index; });
  std::vector<AVStream*> streams(own.size());
  std::ranges::transform(own, streams.begin(), &Output::stream);
  run.muxer.arrange(streams);
}

void addListNotice(const RenderRun& run, const std::string& lead, const std::vector<std::string>& names) {
  std::string list;
  for (const std::string& name : names) list += (list.empty() ? "" : ", ") + name;
  if (!names.empty()) run.report.notices.push_back(lead + ": " + list + ".");
}

// The written file's header, or null if it cannot be read. A bare stream is known only by its extension, which a draft
// lacks.
Input readBack(const std::string& path) {
  std::error_code ignored;
  try {
    return std::filesystem::is_regular_file(path, ignored) ? openInput(path, Probing::headerOnly) : nullptr;
  } catch (const Failure&) {
    return nullptr;
  }
}

// Names the metadata from the sources that is not in `written`.
std::vector<std::string> sourceMetadataMissingFrom(const RenderRun& run, const AVFormatContext& written,
                                                   std::vector<std::string> tags) {
  const AVFormatContext& meant = run.muxer.context();
  const auto has = [&](const char* key, bool onStreams) {
    const auto holds = [&](const AVStream* stream) { return !tagOf(stream->metadata, key).empty(); };
    return (!onStreams && !tagOf(written.metadata, key).empty()) || std::ranges::any_of(streamsOf(written), holds);
  };
  std::erase_if(tags, [&](const std::string& name) { return has(name.c_str(), false); });
  const auto hasLanguage = [](const AVStream* stream) {
    return !isOneOf(tagOf(stream->metadata, "language"), {"", "und"});
  };
  const auto setsLanguage = [](const StreamLabel& label) { return label.language.has_value(); };
  if (std::ranges::count_if(streamsOf(meant), hasLanguage) >
          std::ranges::count_if(run.job.finishing.streams, setsLanguage) &&
      !has("language", true))
    tags.emplace_back("languages");
  const auto isCropped = [](const AVStream* stream) { return !sideDataOf(*stream, kCroppingData).empty(); };
  if (std::ranges::any_of(streamsOf(meant), isCropped) && std::ranges::none_of(streamsOf(written), isCropped))
    tags.emplace_back("cropping");
  if (written.nb_chapters == 0 && meant.nb_chapters > 0) tags.emplace_back("chapters");
  return tags;
}

}  // namespace

void copyMetadata(const RenderRun& run, std::vector<std::unique_ptr<Output>>& outputs) {
  std::map<const MediaFile*, Input> headers;
  const auto headerOf = [&](const MediaFile& file) -> const AVFormatContext& {
    Input& header = headers[&file];
    if (!header) header = file.open();
    return *header;
  };
  const MediaFile* lead = nullptr;
  for (const auto& output : outputs) {
    if (!output->origin) continue;
    if (lead == nullptr) lead = output->origin->file.get();
    const AVStream& source = *headerOf(*output->origin->file).streams[output->origin->stream->index];
    output->stream->disposition = source.disposition;
    if (!output->origin->stream->language.empty())
      av_dict_set(&output->stream->metadata, "language", output->origin->stream->language.c_str(), 0);
    if (run.job.metadata) copyTags(run, source.metadata, output->stream->metadata);
    if (output->origin->stream->kind != StreamKind::video) continue;
    copySideData(run, source, *output);
    if (run.job.metadata && !output->sourceClips.empty() && output == outputs.front()) {
      copyTimecode(headerOf(*output->sourceClips.front().file), *output, run.muxer.context());
    }
  }
  restoreStreamOrder(run, outputs);
  addChapters(run);
  if (lead != nullptr && run.job.metadata) copyFileMetadata(run, *lead, headerOf(*lead), outputs);
}

// MP4 has atoms for the usual tags. Any other tag needs QuickTime's key list, which then replaces those atoms and the
// cover.
void makeRoomForTags(const RenderRun& run) {
  const AVFormatContext& file = run.muxer.context();
  const bool hasItunesAtoms = isOneOf(run.muxer.container().name(), {"mp4", "ipod"});
  const auto hasAtom = [&](const AVDictionaryEntry* tag) {
    return av_match_name(tag->key, "title,artist,album,date,comment,genre,copyright,creation_time,timecode") != 0 ||
           startsWithAny(tag->key, {"location"}) ||
           (hasItunesAtoms &&
            av_match_name(tag->key, "album_artist,composer,description,synopsis,show,lyrics,track,disc") != 0);
  };
  const auto isCover = [](const AVStream* stream) { return (stream->disposition & AV_DISPOSITION_ATTACHED_PIC) != 0; };
  if (run.muxer.container().isMp4() && !run.job.video.empty() && std::ranges::none_of(streamsOf(file), isCover) &&
      !std::ranges::all_of(entriesOf(file.metadata), hasAtom))
    run.muxer.addOption("movflags", "+use_metadata_tags");
}

std::vector<std::string> tagsToKeep(const RenderRun& run) {
  Dictionary asked(run.job.finishing.tags);
  std::vector<std::string> names;
  for (const AVDictionaryEntry* tag : entriesOf(run.muxer.context().metadata)) {
    const bool unset = *tag->value == 0 || startsWithAny(tag->value, {"1970-01-01T00:00:00"});
    const bool isAsked = !tagOf(*asked.address(), tag->key).empty();
    if (!unset && !isAsked && !startsWithAny(tag->key, {"location-"})) names.emplace_back(tag->key);
  }
  return names;
}

void reportLostMetadata(const RenderRun& run, const std::vector<std::string>& tags) {
  const Container& container = run.muxer.container();
  if (run.job.destination.isPipe() && !container.isBare()) {
    // Matroska holds everything that can be asked for.
    if (!container.isMatroska())
      addListNotice(run, "A pipe cannot be read back, so " + container.name() + " may have left these out",
                    finishingMissingFrom(run, nullptr));
    return;
  }
  const Input written = container.isBare() ? nullptr : readBack(run.job.destination.path);
  std::vector<std::string> lost = finishingMissingFrom(run, written.get());
  if (written) std::ranges::move(sourceMetadataMissingFrom(run, *written, tags), std::back_inserter(lost));
  const bool losesToCover =
      container.isMp4() && !run.job.video.empty() && !run.job.finishing.cover.empty() && container.name() != "mov";
  addListNotice(
      run, "Left out, since " + container.name() + " has no place for them" + (losesToCover ? " beside a cover" : ""),
      lost);
}

}  // namespace cutty
