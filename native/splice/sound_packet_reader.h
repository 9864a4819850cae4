// The coded packets of sound, and what each codec needs for them to follow a seam.
#pragma once

#include "media/packet_reader.h"
#include "splice/bits.h"

namespace cutty {

// Packets stamped in samples of media time; AAC comes without its ADTS headers. `file` must outlive it.
class SoundPacketReader {
 public:
  SoundPacketReader(const MediaFile& file, const StreamInfo& stream, Task& task);

  // The stream's own, with the header that its packets then need.
  const AVCodecParameters& parameters() const { return *parameters_; }
  // The usual length of a packet.
  int64_t packetLength() const { return length_; }
  // Stretches of samples in which packets of that length follow without a break.
  const std::vector<Range>& spans() const { return spans_; }
  bool reconfigures() const { return reconfigures_; }

  // The next packet read is then the one that holds most of a packet's length from `sample` on.
  void seek(int64_t sample);
  Packet read();

  // MP3 only: what the packet sought takes from the frames before it.
  const Bytes& reservoir() const { return reservoir_; }

 private:
  PacketReader packets_;
  CodecParameters parameters_;
  const AVRational rate_;
  bool framed_ = false;
  int64_t length_ = 0;
  std::vector<Range> spans_;
  bool reconfigures_ = false;
  Packet waiting_;
  Bytes reservoir_;
};

bool soundAlike(const SoundPacketReader& a, const SoundPacketReader& b);

// Enlarges an MP3 frame that uses no reservoir, so that it ends in `reservoir`.
void carryReservoir(AVPacket& frame, ByteSpan reservoir);

}  // namespace cutty
