#include "splice/spliced_sound.h"

extern "C" {
#include <libavutil/intreadwrite.h>
}

#include "media/input.h"
#include "splice/matching.h"

namespace cutty {

SplicedSound::SplicedSound(Muxer& muxer, SoundSplice splice, SoundFormat format, SoundSupplier supplier)
    : muxer_(muxer),
      splice_(std::move(splice)),
      format_(std::move(format)),
      supplier_(std::move(supplier)),
      timeBase_{1, format_.rate},
      position_(-splice_.priming) {
  stream_ = &muxer.addStream(*splice_.parameters, timeBase_);
  AVCodecParameters& parameters = *stream_->codecpar;
  parameters.initial_padding = static_cast<int>(splice_.priming);
  parameters.trailing_padding = 0;
  if (parameters.codec_id != AV_CODEC_ID_VORBIS) parameters.frame_size = static_cast<int>(splice_.packetLength);
  if (parameters.codec_id == AV_CODEC_ID_OPUS && parameters.extradata_size >= 19)
    AV_WL16(parameters.extradata + 10, splice_.priming);
  if (isOneOf(parameters.codec_id, {AV_CODEC_ID_MP3, AV_CODEC_ID_AC3})) parameters.block_align = 0;
}

void SplicedSound::seekTo(const SoundPiece& piece, Task& task) {
  const SourceClip& sourceClip = *piece.run->sourceClip;
  if (std::exchange(packetStream_, sourceClip.stream) != sourceClip.stream)
    packets_.emplace(*sourceClip.file, *sourceClip.stream, task);
  packets_->seek(piece.placed.start + piece.run->offset);
}

// The encoder starts a few packets early and ends a few late, so that the packets kept overlap their neighbours
// correctly.
void SplicedSound::startBridge(const SoundPiece& piece, Task& task) {
  Codec encoder = startSoundEncoder(*splice_.bridge, format_);
  const int64_t margin = 4 * splice_.packetLength;
  const bool startsCold = piece_ == 0 && encoder->codec_id == AV_CODEC_ID_OPUS;
  const int64_t first = piece.placed.start - (startsCold ? 0 : margin) + encoder->initial_padding;
  bridge_.emplace(std::move(encoder), format_.layout, first, piece.placed.end + margin, supplier_);
  if (piece_ + 1 < splice_.pieces.size()) seekTo(splice_.pieces[piece_ + 1], task);
}

bool SplicedSound::advance(Task& task) {
  const SoundPiece& piece = splice_.pieces[piece_];
  if (!std::exchange(pieceStarted_, true)) {
    if (!piece.run) startBridge(piece, task);
    if (piece.run && (piece_ == 0 || splice_.pieces[piece_ - 1].run)) seekTo(piece, task);
  }
  const auto writeBridge = [&](AVPacket& packet) {
    if (!piece.placed.contains(packet.pts)) return;
    av_packet_free_side_data(&packet);
    packet.duration = splice_.packetLength;
    const bool beforeCopy = packet.pts + packet.duration == piece.placed.end && piece_ + 1 < splice_.pieces.size();
    if (beforeCopy && !packets_->reservoir().empty()) carryReservoir(packet, packets_->reservoir());
    write(packet);
  };
  if (piece.run ? copyNext(piece) : bridge_->advance(task, writeBridge)) return true;
  pieceStarted_ = false;
  return ++piece_ < splice_.pieces.size();
}

bool SplicedSound::copyNext(const SoundPiece& piece) {
  const Packet packet = packets_->read();
  if (!packet) return false;
  packet->pts -= piece.run->offset;
  if (packet->pts + packet->duration / 2 >= piece.placed.end) return false;
  // Where joined recordings overlap, the earlier is heard. Vorbis is exempt, since its packet durations are unreliable.
  if (packet->pts + packet->duration / 2 < position_ && splice_.parameters->codec_id != AV_CODEC_ID_VORBIS) return true;
  if (packet->pts <= position_ + 1) packet->pts = position_;
  write(*packet);
  return true;
}

void SplicedSound::write(AVPacket& packet) {
  packet.dts = packet.pts;
  position_ = packet.pts + packet.duration;
  const int64_t excess = position_ - splice_.length;
  const Container& container = muxer_.container();
  const bool hides = container.hidesPrimingOf(splice_.parameters->codec_id);
  const SkipSamples trim{container.name() == "mp3" && packet.pts == -splice_.priming ? splice_.priming : 0,
                         hides && excess > 0 && excess < packet.duration ? excess : 0};
  if (trim.head > 0 || trim.tail > 0) {
    packet.duration -= trim.tail;
    uint8_t* data = allocated(av_packet_new_side_data(&packet, AV_PKT_DATA_SKIP_SAMPLES, 10));
    std::fill_n(data, 10, 0);
    AV_WL32(data, trim.head);
    AV_WL32(data + 4, trim.tail);
  }
  muxer_.write(*stream_, packet, timeBase_);
}

}  // namespace cutty
