#include "media/media_file.h"

#include <algorithm>

#include "media/coded_failure.h"
#include "media/heif.h"
#include "media/option_lists.h"
#include "media/probe.h"
#include "media/vpx.h"

namespace cutty {
namespace {

// Sound that reaches past the picture by less than this, at either end, is the encoder's priming or padding.
constexpr Flicks kOverhang = kSecond / 10;

bool isUnknown(const AVStream* stream) {
  const AVCodecParameters& parameters = *stream->codecpar;
  if (parameters.codec_type == AVMEDIA_TYPE_VIDEO) return parameters.width <= 0 || parameters.height <= 0;
  if (parameters.codec_type != AVMEDIA_TYPE_AUDIO) return false;
  return parameters.sample_rate <= 0 || parameters.ch_layout.nb_channels <= 0;
}

StreamKind kindOf(const AVStream& stream) {
  if ((stream.disposition & AV_DISPOSITION_ATTACHED_PIC) != 0) return StreamKind::other;
  switch (stream.codecpar->codec_type) {
    case AVMEDIA_TYPE_VIDEO:
      return StreamKind::video;
    case AVMEDIA_TYPE_AUDIO:
      return StreamKind::audio;
    case AVMEDIA_TYPE_SUBTITLE:
      return StreamKind::subtitle;
    default:
      return StreamKind::other;
  }
}

std::string nameOf(const StreamInfo& stream) {
  return "stream " + std::to_string(stream.index) + " (" + avcodec_get_name(stream.parameters->codec_id) + ")";
}

// How far a coarse time base has rounded the start of the sound, which really starts with the picture or a whole number
// of packets before it.
Flicks roundingError(const StreamInfo& sound, Flicks origin) {
  const AVRational rate{sound.sound.rate, 1};
  if (sound.tick() <= startOfUnit(1, rate)) return 0;
  const Flicks lead = origin - sound.extent.start;
  for (const int64_t packets : {0, 1, 2}) {
    const Flicks error = lead - startOfUnit(packets * sound.parameters->frame_size, rate);
    if (std::abs(error) <= std::min(sound.tick(), kMillisecond)) return error;
  }
  return 0;
}

}  // namespace

MediaFile::MediaFile(std::string path, InputOptions reading, DiskCache cache, Task& task)
    : path_(std::move(path)),
      reading_(std::move(reading)),
      identity_(fingerprintOf(path_) + reading_.digest),
      cache_(std::move(cache)) {
  Input input = open();
  const auto found = streamsOf(*input);
  if (std::any_of(found.begin(), found.end(), isUnknown)) {
    probing_ = Probing::deep;
    input = open();
  }
  if (isMp4(*input) || isMatroska(*input)) probing_ = Probing::headerOnly;
  container_ = textOf(input->iformat->long_name != nullptr ? input->iformat->long_name : input->iformat->name);
  if (heifKindOf(MediaName(path_).file) != HeifKind::none) container_ = "HEIF image";
  for (const std::string& option : reading_.ownOptions) {
    if (!isInputOption(*input, option))
      warnings_.push_back("its .opts file has the option " + option + ", which means nothing for it.");
  }
  selection_ = StreamSelection(MediaName(path_), *input);
  warnings_.insert(warnings_.end(), selection_.warnings.begin(), selection_.warnings.end());
  listStreams(*input);
  measureStreams(*input, task);
  if (std::none_of(streams_.begin(), streams_.end(), [](auto& stream) { return stream.editable(); })) {
    throw CodedFailure(ErrorCode::unreadableMedia, path_ + " has no picture or sound that can be decoded" +
                                                       (warnings_.empty() ? "." : ": " + warnings_.front()));
  }
  placeOrigin();
  demuxer_ = input->iformat->name;
  for (const AVChapter* chapter : std::span(input->chapters, input->nb_chapters)) {
    const Flicks start = toFlicks(chapter->start, chapter->time_base) + streams_.front().shift;
    chapters_.push_back({std::max<Flicks>(start, 0), tagOf(chapter->metadata, "title")});
  }

  for (const Flicks start : selection_.chapters) chapters_.push_back({start, ""});
  timecode_ = tagOf(input->metadata, "timecode");
  for (const AVStream* stream : streamsOf(*input)) {
    if (timecode_.empty()) timecode_ = tagOf(stream->metadata, "timecode");
  }
  const bool statesDuration = input->duration > 0 && input->duration_estimation_method == AVFMT_DURATION_FROM_STREAM;
  const Flicks stated = statesDuration ? toFlicks(input->duration, AV_TIME_BASE_Q) : 0;
  const Flicks end = duration_ - std::min<Flicks>(0, streams_.front().shift);
  const bool allMeasured =
      std::all_of(streams_.begin(), streams_.end(), [](auto& stream) { return stream.editable(); });
  if (isCutOff(*input) || (allMeasured && stated > end + kSecond)) {
    warnings_.emplace_back("the file ends before its header says it should; what is there can be used.");
  }
}

void MediaFile::listStreams(AVFormatContext& input) {
  for (AVStream* stream : streamsOf(input)) {
    StreamInfo& facts = streams_.emplace_back();
    facts.index = stream->index;
    facts.kind = selection_.leftOut.contains(stream->index) ? StreamKind::other : kindOf(*stream);
    facts.parameters = copyParameters(*stream->codecpar);
    if (isVpx(facts.parameters->codec_id) && tagOf(stream->metadata, "alpha_mode") == "1")
      facts.parameters->format = AV_PIX_FMT_YUVA420P;
    facts.timeBase = stream->time_base;
    facts.language = tagOf(stream->metadata, "language");
    facts.title = tagOf(stream->metadata, "title");
    facts.isDefault = (stream->disposition & AV_DISPOSITION_DEFAULT) != 0;
    if (!facts.editable()) continue;
    const bool decodable = avcodec_find_decoder(facts.parameters->codec_id) != nullptr;
    if (!decodable || isUnknown(stream)) {
      warnings_.push_back(nameOf(facts) + (decodable ? " is empty or damaged." : " has no decoder in this FFmpeg."));
      facts.kind = StreamKind::other;
      continue;
    }
    checkPictureSize(path_, facts.parameters->width, facts.parameters->height);
    if (facts.kind == StreamKind::audio) {
      facts.sound = {ChannelLayout(facts.parameters->ch_layout), facts.parameters->sample_rate};
    }
    scannedStreams_.push_back(facts.index);
  }
}

void MediaFile::measureStreams(AVFormatContext& input, Task& task) {
  const bool hasPicture =
      std::any_of(streams_.begin(), streams_.end(), [](auto& stream) { return stream.kind == StreamKind::video; });
  for (StreamInfo& stream : streams_) {
    if (!stream.editable()) continue;
    const bool measured = stream.kind == StreamKind::video ? probeVideo(*this, input, stream, task)
                                                           : probeSound(*this, input, stream, hasPicture, task);
    if (measured) continue;
    warnings_.push_back(nameOf(stream) + " is empty or damaged.");
    stream.kind = StreamKind::other;
  }
}

// Time 0 is the first frame, or a whole number of frames before it, so that frames and frame numbers line up.
void MediaFile::placeOrigin() {
  Flicks origin = kForever;
  const StreamInfo* picture = nullptr;
  for (const StreamInfo& stream : streams_) {
    if (stream.editable()) origin = std::min(origin, stream.extent.start);
    if (stream.kind == StreamKind::video && picture == nullptr) picture = &stream;
  }
  if (picture != nullptr) {
    const AVRational rate = picture->video.timing.rate;
    const Flicks lead = picture->extent.start - origin;
    origin = picture->extent.start - (lead < kOverhang ? 0 : startOfUnit(nearestUnit(lead, rate), rate));
  }
  for (StreamInfo& stream : streams_) {
    stream.shift = -origin + (stream.kind == StreamKind::audio ? roundingError(stream, origin) : 0);
    if (!stream.editable()) continue;
    stream.extent = {stream.extent.start + stream.shift, stream.extent.end + stream.shift};
    duration_ = std::max(duration_, stream.extent.end);
  }
  if (picture != nullptr && duration_ - picture->extent.end < kOverhang) duration_ = picture->extent.end;
  for (StreamInfo& stream : streams_) {
    // A coarse clock rounds both the start and the length of the last packet down.
    const bool isCoarse = stream.kind == StreamKind::audio && stream.tick() > startOfUnit(1, {stream.sound.rate, 1});
    if (isCoarse && duration_ - stream.extent.end <= 2 * std::min(stream.tick(), kMillisecond))
      stream.extent.end = std::max(stream.extent.end, duration_);
  }
}

const StreamInfo& MediaFile::stream(int index, StreamKind kind) const {
  if (index < 0 || static_cast<size_t>(index) >= streams_.size() || streams_[index].kind != kind) {
    throw Failure(path_ + " has changed: its stream " + std::to_string(index) + " is no longer " +
                  (kind == StreamKind::video ? "picture." : "sound."));
  }
  return streams_[index];
}

Input MediaFile::open() const { return openInput(path_, probing_, reading_); }

const PacketIndex& MediaFile::packetIndex(Task& task) const {
  const std::lock_guard lock(packetIndexLock_);
  if (packetIndex_) return *packetIndex_;
  const std::string name = indexCacheName(identity_);
  if (const auto stored = cache_.get(name)) packetIndex_ = parsePacketIndex(*stored);
  if (!packetIndex_) {
    const Input input = openInput(path_, probing_ == Probing::headerOnly ? Probing::usual : probing_, reading_);
    packetIndex_ = buildPacketIndex(*input, scannedStreams_, task);
    if (!isImage(*input)) cache_.put(name, serialize(*packetIndex_));
  }
  return *packetIndex_;
}

}  // namespace cutty
