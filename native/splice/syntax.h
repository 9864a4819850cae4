// What splicing must know about each video codec.
#pragma once

#include "splice/nal.h"

namespace cutty {

// How the output packages H.264 and HEVC: the framing of NAL units, and where parameter sets go.
struct NalPackaging {
  // `headerOnly` strips parameter sets from the packets, and throws `ParameterSetsChange` for one that the header
  // lacks. `headerIfPossible` switches to `atKeyframes` in that case.
  enum class ParameterSetMode { headerOnly, headerIfPossible, atSeams, atKeyframes };

  Framing framing = kStartCodes;
  // Where parameter sets are sent in band.
  ParameterSetMode sets = ParameterSetMode::atKeyframes;
};

// Thrown if a source sends a parameter set in band that its header lacks. The render then starts again.
class ParameterSetsChange : public Failure {
 public:
  ParameterSetsChange() : Failure("The source's coding settings change midway; use --mode encode.") {}
};

// Follows the headers of one stream, and adapts its packets so that they can come after those of another.
class CodecSyntax {
 public:
  CodecSyntax() = default;
  CodecSyntax(const CodecSyntax&) = delete;
  CodecSyntax& operator=(const CodecSyntax&) = delete;
  virtual ~CodecSyntax() = default;

  // Call this for each packet read. It remembers the headers, and corrects the key flag, which containers get wrong.
  virtual void inspect(AVPacket& packet) = 0;

  // Whether this I-frame starts a closed GOP, whose leading pictures need nothing from the GOP before.
  virtual bool isClosed(const AVPacket& /*key*/) const { return false; }
  // Whether a run that starts at this I-frame needs its slice headers rewritten.
  virtual bool mustRewrite(const AVPacket& /*key*/, bool /*dropsLeadingPictures*/) const { return false; }

  // Call this before passing the packets of a run to `adapt`. A run starts at an I-frame.
  virtual void startRun(bool /*rewrite*/) {}
  virtual void adapt(AVPacket& /*packet*/) {}
};

bool isSpliceable(AVCodecID codec);
bool hasNalUnits(AVCodecID codec);
std::unique_ptr<CodecSyntax> syntaxFor(const AVCodecParameters& parameters, NalPackaging packaging);
std::unique_ptr<CodecSyntax> nalSyntax(const AVCodecParameters& parameters, NalPackaging packaging);

// Renumbers the parameter sets in one of x265's units to ids that cameras and other encoders leave free.
Bytes withSpareHevcIds(ByteSpan unit);

// Whether an MPEG-2 sequence may hold interlaced pictures.
bool isInterlacedSequence(ByteSpan header);

void setKey(AVPacket& packet, bool key);
void replaceBytes(AVPacket& packet, ByteSpan bytes);

}  // namespace cutty
