#include "render/joined_stream.h"

#include <utility>

#include "splice/sample_entry.h"

namespace cutty {

namespace {

bool hasParameterSets(AVCodecID codec) { return isOneOf(codec, {AV_CODEC_ID_H264, AV_CODEC_ID_HEVC}); }

// Only the parameter sets of a header. The encoder's SEI is left out, since it varies with the machine's core count.
Bytes setsIn(AVCodecID codec, ByteSpan header) {
  Bytes sets;
  for (const ByteSpan unit : splitUnits(header, kStartCodes)) {
    if (isParameterSet(codec, unit)) appendUnit(sets, unit, kStartCodes);
  }
  return sets;
}

}  // namespace

JoinedStream::JoinedStream(Muxer& muxer, AVStream& stream, std::vector<std::string> parts)
    : muxer_(muxer), stream_(stream), parts_(std::move(parts)), firstHeader_(PacketFileReader(parts_.at(0)).header()) {
  AVCodecParameters& parameters = *stream.codecpar;
  setsVary_ = std::ranges::any_of(parts_, [&](auto& part) { return differs(PacketFileReader(part).header()); });
  if (setsVary_ && !hasParameterSets(parameters.codec_id)) {
    throw Failure("The segments of " + std::string(avcodec_get_name(parameters.codec_id)) +
                  " have different headers; use one pass, and the same FFmpeg on every node.");
  }
  if (setsVary_) {
    parameters.codec_tag = muxer.container().isMp4() ? inBandTagOf(parameters.codec_id) : 0;
    parameters.codec_tag = muxer.container().tagFor(parameters);
  }
  if (!firstHeader_.empty() && !muxer.isFiltered(stream)) setExtradata(parameters, firstHeader_);
}

bool JoinedStream::differs(const std::vector<uint8_t>& header) const {
  const AVCodecID codec = stream_.codecpar->codec_id;
  return hasParameterSets(codec) ? setsIn(codec, header) != setsIn(codec, firstHeader_) : header != firstHeader_;
}

bool JoinedStream::advance(Task& /*task*/) {
  const Packet packet = reader_ ? reader_->read() : nullptr;
  if (!packet) {
    if (next_ == parts_.size()) return false;
    reader_.emplace(parts_[next_++]);
    return true;
  }
  if (setsVary_ && isKey(*packet)) {
    Bytes whole = setsIn(stream_.codecpar->codec_id, reader_->header());
    whole.insert(whole.end(), packet->data, packet->data + packet->size);
    replaceBytes(*packet, whole);
  }
  if (packet->dts != AV_NOPTS_VALUE) {
    if (lastDecodeTime_ != AV_NOPTS_VALUE && packet->size > 0) packet->dts = std::max(packet->dts, lastDecodeTime_ + 1);
    position_ = toFlicks(lastDecodeTime_ = packet->dts, packet->time_base);
  }
  ++packets_;
  muxer_.write(stream_, *packet, std::exchange(packet->time_base, AVRational{0, 1}));
  return true;
}

}  // namespace cutty
