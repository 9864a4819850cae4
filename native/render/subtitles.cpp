#include "render/subtitles.h"

#include "media/language.h"
#include "splice/syntax.h"

namespace cutty {
namespace {

// A cue that starts earlier than this before a cut is taken to be over by then.
constexpr Flicks kLongestCue = 60 * kSecond;

bool isText(AVCodecID codec) {
  const AVCodecDescriptor* descriptor = avcodec_descriptor_get(codec);
  return descriptor != nullptr && (descriptor->props & AV_CODEC_PROP_TEXT_SUB) != 0;
}

struct SourceCues {
  std::shared_ptr<const MediaFile> file;
  Range used{kForever, -kForever};
  std::vector<const StreamInfo*> streams;
  // The cues of each stream by its index, stamped in flicks of media time.
  std::map<int, std::vector<Packet>> cues;

  // How far the packet index has shifted the clock at this byte position. An audio stream is the best guide, since it
  // is not reordered.
  Flicks clockJumpAt(int64_t position, Task& task) const {
    const StreamInfo* guide = nullptr;
    for (const StreamInfo& stream : file->streams()) {
      if (stream.usesPacketIndex && stream.editable() && (guide == nullptr || guide->kind == StreamKind::video))
        guide = &stream;
    }
    if (guide == nullptr || !isOneOf(file->demuxer(), {"mpeg", "mpegts"})) return 0;
    const auto& entries = file->packetIndex(task).at(guide->index).entries;
    const auto next = std::find_if(entries.begin(), entries.end(), [&](auto& entry) {
      return entry.position >= position && entry.stamp != AV_NOPTS_VALUE;
    });
    const Flicks jump = next == entries.end() ? 0 : next->time - toFlicks(next->stamp, guide->timeBase);
    return std::abs(jump) < kSecond / 4 ? 0 : jump;
  }

  // Reads the cues of all the streams in one pass.
  void read(Task& task) {
    const Input input = file->open();
    for (AVStream* stream : streamsOf(*input)) {
      const auto isIt = [&](const StreamInfo* each) { return each->index == stream->index; };
      if (std::none_of(streams.begin(), streams.end(), isIt)) stream->discard = AVDISCARD_ALL;
    }
    if (isMatroska(*input) && used.start > kLongestCue) {
      av_seek_frame(input.get(), -1,
                    av_rescale_q(used.start - kLongestCue - streams[0]->shift, kFlickBase, AV_TIME_BASE_Q),
                    AVSEEK_FLAG_BACKWARD);
    }
    for (Packet packet = makePacket(); av_read_frame(input.get(), packet.get()) >= 0; packet = makePacket()) {
      task.report(0);
      if (input->streams[packet->stream_index]->discard == AVDISCARD_ALL ||
          packet->stream_index >= std::ssize(file->streams()) || packet->pts == AV_NOPTS_VALUE)
        continue;
      const StreamInfo& stream = file->streams()[packet->stream_index];
      packet->pts = toFlicks(packet->pts, stream.timeBase) + stream.shift + clockJumpAt(packet->pos, task);
      packet->duration = toFlicks(packet->duration, stream.timeBase);
      if (isMatroska(*input) && packet->pts > used.end + kLongestCue) break;
      // MP4 fills the time between cues with empty ones.
      const bool blank = stream.parameters->codec_id == AV_CODEC_ID_MOV_TEXT && packet->size <= 2;
      if (stream.kind == StreamKind::subtitle && !blank) cues[stream.index].push_back(std::move(packet));
    }
  }
};

// Converts cues from one text format to another, by way of ASS.
class SubtitleConverter {
 public:
  SubtitleConverter(const AVCodecParameters& from, AVCodecID to)
      : decoder_(openDecoder(from, 1)), encoder_(allocated(avcodec_alloc_context3(avcodec_find_encoder(to)))) {
    encoder_->time_base = {1, 1000};
    if (decoder_->subtitle_header != nullptr) {
      encoder_->subtitle_header = static_cast<uint8_t*>(allocated(av_mallocz(decoder_->subtitle_header_size + 1)));
      std::copy_n(decoder_->subtitle_header, decoder_->subtitle_header_size, encoder_->subtitle_header);
      encoder_->subtitle_header_size = decoder_->subtitle_header_size;
    }
    check(avcodec_open2(encoder_.get(), nullptr, nullptr), "Cannot convert the subtitles");
  }

  CodecParameters parameters() const { return parametersOf(*encoder_); }

  // Converts the cue in place. Returns false if it cannot be read.
  bool convert(AVPacket& cue) {
    AVSubtitle text{};
    int decoded = 0;
    if (avcodec_decode_subtitle2(decoder_.get(), &text, &decoded, &cue) < 0 || decoded == 0) return false;
    const std::unique_ptr<AVSubtitle, Release<avsubtitle_free>> owner(&text);
    Bytes bytes(4 * cue.size + 4096);
    const int size = avcodec_encode_subtitle(encoder_.get(), bytes.data(), static_cast<int>(bytes.size()), &text);
    if (size > 0) replaceBytes(cue, ByteSpan(bytes).first(size));
    return size > 0;
  }

 private:
  Codec decoder_;
  Codec encoder_;
};

AVCodecID textCodecOf(const Container& container) {
  if (container.isMp4()) return AV_CODEC_ID_MOV_TEXT;
  return container.name() == "webm" ? AV_CODEC_ID_WEBVTT
         : container.isMatroska()   ? AV_CODEC_ID_SUBRIP
                                    : AV_CODEC_ID_NONE;
}

// Gives an ASS event a new ReadOrder, since players drop an event whose number they have seen.
void renumber(AVPacket& cue, size_t number) {
  const std::string_view event(reinterpret_cast<const char*>(cue.data), cue.size);
  const std::string text = std::to_string(number).append(event.substr(std::min(event.find(','), event.size())));
  replaceBytes(cue, {reinterpret_cast<const uint8_t*>(text.data()), text.size()});
}

// The timeline position at which the clip reaches this source time, or else the clip's nearer end.
Flicks timeOf(Flicks source, const PlanTrack& track, const PlanClip& clip) {
  if (track.runsNormally(clip.placed) && !clip.isRetimed()) return source - clip.sourceTime(0);
  Range search{clip.placed.start - 1, clip.placed.end};
  while (search.length() > 1) {
    const Flicks middle = search.start + search.length() / 2;
    (track.sourceTime(clip, middle) < static_cast<double>(source) ? search.start : search.end) = middle;
  }
  return search.start;
}

void addCues(const std::vector<Packet>& cues, const PlanTrack& track, const PlanClip& clip, Range range,
             SubtitleConverter* converter, std::vector<Packet>& into) {
  const Range placed{std::max(clip.placed.start, range.start), std::min(clip.placed.end, range.end)};
  for (const Packet& cue : cues) {
    const Flicks start = timeOf(cue->pts, track, clip);
    const Range shown{std::max(start, placed.start),
                      std::min(timeOf(cue->pts + cue->duration, track, clip), placed.end)};
    // Picture subtitles have no length: each lasts until the next.
    if (cue->duration > 0 ? shown.length() < 2 * kMillisecond : !placed.contains(start)) continue;
    Packet copy(allocated(av_packet_clone(cue.get())));
    if (converter != nullptr && !converter->convert(*copy)) continue;
    copy->pts = copy->dts = shown.start - range.start;
    copy->duration = shown.length();
    into.push_back(std::move(copy));
  }
}

void sortCues(std::vector<Packet>& cues, AVCodecID codec) {
  std::stable_sort(cues.begin(), cues.end(), [](auto& a, auto& b) { return a->pts < b->pts; });
  for (size_t index = 0; index < cues.size(); ++index) {
    AVPacket& cue = *cues[index];
    if (codec == AV_CODEC_ID_ASS) renumber(cue, index);
    if (codec != AV_CODEC_ID_MOV_TEXT || index == 0) continue;
    // MP4 shows one cue at a time.
    AVPacket& before = *cues[index - 1];
    cue.pts = cue.dts = std::max(cue.pts, before.pts + 2 * kMillisecond);
    before.duration = std::min(before.duration, cue.pts - before.pts);
  }
}

}  // namespace

std::unique_ptr<Output> subtitleOutput(const RenderRun& run, const SubtitleJob& job) {
  const auto bytesOfText = [](const std::string& text) {
    return ByteSpan(reinterpret_cast<const uint8_t*>(text.data()), text.size());
  };
  CodecParameters parameters(allocated(avcodec_parameters_alloc()));
  parameters->codec_type = AVMEDIA_TYPE_SUBTITLE;
  parameters->codec_id = job.codec;
  if (!job.header.empty()) setExtradata(*parameters, bytesOfText(job.header));
  std::optional<SubtitleConverter> converter;
  if (run.muxer.container().isMp4()) parameters = converter.emplace(*parameters, AV_CODEC_ID_MOV_TEXT).parameters();

  std::vector<Packet> cues;
  for (const auto& [shown, text] : job.cues) {
    Packet cue = makePacket();
    replaceBytes(*cue, bytesOfText(text));
    cue->pts = cue->dts = shown.start;
    cue->duration = shown.length();
    if (shown.length() >= 2 * kMillisecond && !text.empty() && (!converter || converter->convert(*cue)))
      cues.push_back(std::move(cue));
  }
  sortCues(cues, parameters->codec_id);
  auto output = std::make_unique<Output>();
  output->packets = 2 * std::ssize(cues) + 1;
  output->stream = &run.muxer.addStream(*parameters, {1, 1000});
  if (!job.language.empty())
    av_dict_set(&output->stream->metadata, "language", threeLetterLanguage(job.language).c_str(), 0);
  output->writer = std::make_unique<PrebuiltStream>(run.muxer, *output->stream, std::move(cues));
  run.report.streams.push_back({StreamKind::subtitle, avcodec_get_name(parameters->codec_id)});
  return output;
}

std::vector<std::unique_ptr<Output>> subtitleOutputs(const RenderRun& run, const Plan& plan) {
  const Range range = run.job.range;
  const Container& container = run.muxer.container();
  const auto clips = plan.video.empty() ? std::span<const PlanClip>() : plan.video.back().clipsIn(range);
  std::map<size_t, SourceCues> sources;
  std::vector<SourceClip> leads;
  for (const PlanClip& clip : clips) {
    if (plan.sources[clip.source].nested) continue;
    SourceCues& source = sources[clip.source];
    const auto sourceTime = [&](Flicks time) { return static_cast<Flicks>(plan.video.back().sourceTime(clip, time)); };
    source.used = {std::min(source.used.start, sourceTime(std::max(clip.placed.start, range.start))),
                   std::max(source.used.end, sourceTime(std::min(clip.placed.end, range.end)))};
    if (source.file) continue;
    source.file = run.library.open(plan.sources[clip.source].path, run.task);
    for (const StreamInfo& stream : source.file->streams()) {
      if (stream.kind != StreamKind::subtitle) continue;
      source.streams.push_back(&stream);
      if (source.streams.size() > leads.size()) leads.push_back({source.file, &stream, clip});
    }
  }

  std::vector<std::unique_ptr<Output>> outputs;
  for (size_t place = 0; place < leads.size(); ++place) {
    const AVCodecParameters& lead = *leads[place].stream->parameters;
    const AVCodecID codec = container.holds(lead)   ? lead.codec_id
                            : isText(lead.codec_id) ? textCodecOf(container)
                                                    : AV_CODEC_ID_NONE;
    std::map<size_t, SubtitleConverter> converters;
    std::map<size_t, const std::vector<Packet>*> cuesBySource;
    for (auto& [index, source] : sources) {
      if (place >= source.streams.size()) continue;
      const StreamInfo& stream = *source.streams[place];
      const AVCodecID own = stream.parameters->codec_id;
      const std::string name = "Subtitle stream " + std::to_string(stream.index) + " of " + source.file->path() + " (" +
                               avcodec_get_name(own) + ")";
      if (own != codec && !(isText(own) && isText(codec))) {
        run.report.notices.push_back(name + " is left out: " + container.name() + " cannot hold it here.");
        continue;
      }
      if (own != codec) converters.try_emplace(index, *stream.parameters, codec);
      if (own != codec) run.report.notices.push_back(name + " is converted to " + avcodec_get_name(codec) + ".");
      if (source.cues.empty() && !run.job.dryRun) source.read(run.task);
      cuesBySource[index] = &source.cues[stream.index];
    }
    if (cuesBySource.empty()) continue;

    std::vector<Packet> cues;
    for (const PlanClip& clip : clips) {
      const auto converter = converters.find(clip.source);
      if (cuesBySource.contains(clip.source))
        addCues(*cuesBySource[clip.source], plan.video.back(), clip, range,
                converter != converters.end() ? &converter->second : nullptr, cues);
    }
    sortCues(cues, codec);
    auto& output = *outputs.emplace_back(std::make_unique<Output>());
    output.origin = leads[place];
    output.packets = 2 * std::ssize(cues) + 1;
    const CodecParameters parameters =
        codec == lead.codec_id ? copyParameters(lead) : converters.begin()->second.parameters();
    output.stream = &run.muxer.addStream(*parameters, {1, 1000});
    output.writer = std::make_unique<PrebuiltStream>(run.muxer, *output.stream, std::move(cues));
    run.report.streams.push_back({StreamKind::subtitle, avcodec_get_name(codec), {range}});
  }
  return outputs;
}

}  // namespace cutty
