// What splicing must know about each video codec.
#pragma once

#include "splice/nal.h"

namespace cutty {

// How the output carries H.264 and HEVC.
struct NalPackaging {
  // `headerOnly` takes them out of the pictures, and throws `ParameterSetsChange` for one that the header lacks.
  // `headerIfPossible` sends them at keyframes from such a one on.
  enum class ParameterSetMode { headerOnly, headerIfPossible, atSeams, atKeyframes };

  Framing framing = kStartCodes;
  // Where parameter sets are sent among the pictures.
  ParameterSetMode sets = ParameterSetMode::atKeyframes;
};

// A source has parameter sets among its pictures that its header lacks.
class ParameterSetsChange : public Failure {
 public:
  ParameterSetsChange() : Failure("The source's coding settings change midway; use --mode encode.") {}
};

// Follows one stream, and fits its packets to come after those of another.
class CodecSyntax {
 public:
  CodecSyntax() = default;
  CodecSyntax(const CodecSyntax&) = delete;
  CodecSyntax& operator=(const CodecSyntax&) = delete;
  virtual ~CodecSyntax() = default;

  // Sees each packet read: remembers its headers, and corrects its key flag, which containers get wrong.
  virtual void inspect(AVPacket& packet) = 0;

  // Whether the pictures shown ahead of this keyframe can be decoded without the group before.
  virtual bool isClosed(const AVPacket& /*key*/) const { return false; }
  // Whether a run that starts at this keyframe needs more than its headers put in front.
  virtual bool mustRewrite(const AVPacket& /*key*/, bool /*dropsLeadingPictures*/) const { return false; }

  // Call before adapting a run, which starts at a keyframe and leaves out the pictures shown ahead of that.
  virtual void startRun(bool /*rewrite*/) {}
  virtual void adapt(AVPacket& /*packet*/) {}
};

bool isSpliceable(AVCodecID codec);
bool hasNalUnits(AVCodecID codec);
std::unique_ptr<CodecSyntax> syntaxFor(const AVCodecParameters& parameters, NalPackaging packaging);
std::unique_ptr<CodecSyntax> nalSyntax(const AVCodecParameters& parameters, NalPackaging packaging);

// Gives x265's parameter sets and slices ids that cameras and other encoders leave free.
Bytes withSpareHevcIds(ByteSpan unit);

// Whether an MPEG-2 sequence may hold interlaced pictures.
bool isInterlacedSequence(ByteSpan header);

void setKey(AVPacket& packet, bool key);
void replaceBytes(AVPacket& packet, ByteSpan bytes);

}  // namespace cutty
