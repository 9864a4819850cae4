#include <algorithm>
#include <deque>

#include "media/av_versions.h"
#include "media/input.h"
#include "media/packet_index.h"
#include "media/retime.h"
#include "media/vpx.h"

namespace cutty {
namespace {

// Whether the codec's packet durations are known without decoding.
bool hasPlainLengths(const AVCodecParameters& sound) {
  switch (sound.codec_id) {
    case AV_CODEC_ID_AAC:
    case AV_CODEC_ID_AC3:
    case AV_CODEC_ID_MP2:
    case AV_CODEC_ID_MP3:
      return true;
    default:
      return av_get_exact_bits_per_sample(sound.codec_id) > 0;
  }
}

// The bits of a packet's own header that give its rate and channels; 0 where it has none.
uint32_t configurationOf(AVCodecID codec, const AVPacket& packet) {
  if (packet.size < 7) return 0;
  const uint8_t* head = packet.data;
  if (codec == AV_CODEC_ID_AC3) return 1 << 16 | (head[4] & 0xc0) << 8 | (head[6] & 0xe0);
  if (head[0] != 0xff || head[1] < 0xe0) return 0;
  if (codec == AV_CODEC_ID_AAC) return 1 << 16 | (head[2] & 0xfd) << 8 | (head[3] & 0xc0);
  const bool mpeg = codec == AV_CODEC_ID_MP2 || codec == AV_CODEC_ID_MP3;
  return mpeg ? 1 << 16 | (head[2] & 0x0c) << 8 | (head[3] >> 6 == 3 ? 1 : 0) : 0;
}

// Whether an audio packet is truncated. For codecs with a constant bitrate, it is compared with the packet before.
bool isBroken(AVCodecID codec, const AVPacket& packet, int sizeBefore) {
  if ((packet.flags & AV_PKT_FLAG_CORRUPT) != 0) return true;
  if (isOneOf(codec, {AV_CODEC_ID_AC3, AV_CODEC_ID_MP2})) return packet.size < sizeBefore - 2;
  if (codec != AV_CODEC_ID_AAC || configurationOf(codec, packet) == 0) return false;
  return packet.size < ((packet.data[3] & 3) << 11 | packet.data[4] << 3 | packet.data[5] >> 5);
}

class StreamScan {
 public:
  StreamScan(AVFormatContext& input, AVStream& stream)
      : stream_(stream), parameters_(copyParameters(*stream.codecpar)) {
    if (isVideo()) {
      order_.emplace(*parameters_);
      const AVRational rate = av_guess_frame_rate(&input, &stream, nullptr);
      usualDuration_ = startOfUnit(1, rate.num > 0 && rate.den > 0 ? rate : AVRational{25, 1});
    } else if (!hasPlainLengths(*parameters_) || av_get_audio_frame_duration2(parameters_.get(), 1 << 12) <= 0) {
      decoder_ = openDecoder(*parameters_, 1);
    }
  }

  bool isVideo() const { return parameters_->codec_type == AVMEDIA_TYPE_VIDEO; }
  int index() const { return stream_.index; }
  ScannedStream& packets() { return packets_; }

  void add(const AVPacket& packet) {
    ScannedPacket scanned;
    IndexEntry& entry = scanned.entry;
    entry.position = packet.pos;
    entry.size = packet.size;
    entry.stamp = packet.dts != AV_NOPTS_VALUE ? packet.dts : packet.pts;
    entry.time = toFlicks(packet.pts, stream_.time_base);
    scanned.decodeTime = toFlicks(packet.dts, stream_.time_base);
    if (isKey(packet) && !hasDependentAlpha(parameters_->codec_id, packet)) entry.flags |= IndexEntry::kKey;
    if ((packet.flags & AV_PKT_FLAG_DISCARD) != 0) entry.flags |= IndexEntry::kDiscard;
    if (order_) {
      const PictureHeader header = order_->read(packet);
      scanned.rank = header.rank;
      if (header.secondField) entry.flags = (entry.flags | IndexEntry::kSecondField) & ~IndexEntry::kKey;
      entry.duration = packet.duration > 0 ? toFlicks(packet.duration, stream_.time_base) : usualDuration_;
    } else {
      if (packets_.empty()) priming_ = samples(primingOf(*parameters_, packet));
      entry.duration = lengthOfSound(packet);
      if (isBroken(parameters_->codec_id, packet, packets_.empty() ? 0 : packets_.back().entry.size))
        entry.flags |= IndexEntry::kBroken;
      if (const uint32_t configuration = configurationOf(parameters_->codec_id, packet); configuration != 0) {
        if (configuration_ != 0 && configuration != configuration_) entry.flags |= IndexEntry::kReconfigures;
        configuration_ = configuration;
      }
      const Flicks tail = std::min(samples(skipSamplesOf(packet).tail), entry.duration);
      padding_ = tail == entry.duration ? padding_ + tail : tail;
    }
    packets_.push_back(scanned);
  }

  StreamIndex finish(const AVFormatContext& input) {
    if (isVideo()) {
      timePictures(packets_, formatIs(input, {"avi"}));
    } else {
      // Codecs with variable block sizes have loose timestamps. For the others, the slack must be less than one packet.
      timeSound(packets_, decoder_ ? 60 * kMillisecond : 18 * kMillisecond);
    }
    if (!durationsIncludePadding(input)) padding_ = 0;
    if (!isVideo()) padding_ -= samples(wmaFrameLength(parameters_->codec_id, parameters_->sample_rate));
    StreamIndex contents{{}, {kForever, -kForever}};
    contents.entries.reserve(packets_.size());
    for (const ScannedPacket& packet : packets_) {
      const IndexEntry& entry = contents.entries.emplace_back(packet.entry);
      contents.extent.start = std::min(contents.extent.start, entry.time + priming_);
      if (entry.has(IndexEntry::kDiscard)) continue;
      contents.extent.end = std::max(contents.extent.end, entry.time + entry.duration - padding_);
    }
    return contents;
  }

 private:
  Flicks samples(int64_t count) const { return startOfUnit(count, {parameters_->sample_rate, 1}); }

  Flicks lengthOfSound(const AVPacket& packet) {
    if (!decoder_) {
      const Flicks counted = samples(av_get_audio_frame_duration2(parameters_.get(), packet.size));
      // Broadcasts may change their sample rate; the parser's duration then differs by far more than rounding.
      const Flicks parsed = toFlicks(packet.duration, stream_.time_base);
      const bool rateChanged =
          packet.duration > 0 && stream_.time_base.den == 90000 && std::abs(parsed - counted) > counted / 20;
      return rateChanged ? parsed : counted;
    }
    Flicks length = 0;
    avcodec_send_packet(decoder_.get(), &packet);
    while (avcodec_receive_frame(decoder_.get(), frame_.get()) >= 0) {
      const Flicks own = frame_->sample_rate > 0 ? startOfUnit(frame_->nb_samples, {frame_->sample_rate, 1}) : 0;
      if (gavePrimingFrame(*decoder_)) {
        // The priming that a container states includes this frame.
        priming_ = std::max<Flicks>(priming_ - own, 0);
      } else {
        length += own;
      }
    }
    return length;
  }

  AVStream& stream_;
  CodecParameters parameters_;
  std::optional<PictureOrder> order_;
  Codec decoder_;
  Frame frame_ = makeFrame();
  ScannedStream packets_;
  Flicks usualDuration_ = 0;
  Flicks priming_ = 0;
  Flicks padding_ = 0;
  uint32_t configuration_ = 0;
};

}  // namespace

PacketIndex buildPacketIndex(AVFormatContext& input, const std::vector<int>& streams, Task& task) {
  std::deque<StreamScan> scans;
  for (const int index : streams) scans.emplace_back(input, *input.streams[index]);

  const auto size = static_cast<double>(input.pb != nullptr ? std::max<int64_t>(avio_size(input.pb), 1) : 1);
  const Packet packet = makePacket();
  while (av_read_frame(&input, packet.get()) >= 0) {
    for (StreamScan& scan : scans) {
      if (scan.index() == packet->stream_index) scan.add(*packet);
    }
    av_packet_unref(packet.get());
    task.report(input.pb != nullptr ? static_cast<double>(avio_tell(input.pb)) / size : 0);
  }

  std::vector<ScannedStream*> picturesFirst;
  for (const bool video : {true, false}) {
    for (StreamScan& scan : scans) {
      if (scan.isVideo() == video && !scan.packets().empty()) picturesFirst.push_back(&scan.packets());
    }
  }
  closeJumps(picturesFirst, (input.iformat->flags & AVFMT_TS_DISCONT) != 0);

  PacketIndex contents;
  for (StreamScan& scan : scans) contents[scan.index()] = scan.finish(input);
  return contents;
}

}  // namespace cutty
