#pragma once

#include "encode/encoded_streams.h"
#include "splice/sound_splice.h"

namespace cutty {

// Writes a planned SoundSplice: copied packets, with encoded ones between. The source clips must outlive it.
class SplicedSound : public OutputStream {
 public:
  // The supplier must give the sound of the splice's runs with their shifts applied.
  SplicedSound(Muxer& muxer, SoundSplice splice, SoundFormat format, SoundSupplier supplier);

  AVStream& stream() { return *stream_; }
  Flicks position() const override { return toFlicks(position_, timeBase_); }
  bool advance(Task& task) override;

 private:
  void seekTo(const SoundPiece& piece, Task& task);
  void startBridge(const SoundPiece& piece, Task& task);
  bool copyNext(const SoundPiece& piece);
  void write(AVPacket& packet);

  Muxer& muxer_;
  const SoundSplice splice_;
  const SoundFormat format_;
  const SoundSupplier supplier_;
  const AVRational timeBase_;
  AVStream* stream_ = nullptr;

  size_t piece_ = 0;
  bool pieceStarted_ = false;
  std::optional<SoundPacketReader> packets_;
  const StreamInfo* packetStream_ = nullptr;
  std::optional<SampleEncoder> bridge_;
  int64_t position_;
};

}  // namespace cutty
