// Reads coded audio packets, along with what each codec needs for them to follow a seam.
#pragma once

#include "media/packet_reader.h"
#include "splice/bits.h"

namespace cutty {

// Packets are stamped in samples of media time, and AAC loses its ADTS headers. `file` must outlive the reader.
class SoundPacketReader {
 public:
  SoundPacketReader(const MediaFile& file, const StreamInfo& stream, Task& task);

  // The stream's parameters, with the extradata that AAC needs once its ADTS headers are gone.
  const AVCodecParameters& parameters() const { return *parameters_; }
  // The usual length of a packet, in samples.
  int64_t packetLength() const { return length_; }
  // The ranges of samples in which packets of the usual length follow each other without a gap.
  const std::vector<Range>& spans() const { return spans_; }
  bool reconfigures() const { return reconfigures_; }

  // Seeks to the first packet whose middle lies after `sample`.
  void seek(int64_t sample);
  Packet read();

  // For MP3, the bit reservoir that the packet found by `seek` takes from the frames before it.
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

// Enlarges an MP3 frame that uses no bit reservoir, and ends it with `reservoir` for the next frame to use.
void carryReservoir(AVPacket& frame, ByteSpan reservoir);

}  // namespace cutty
