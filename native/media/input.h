// Opening demuxers and decoders.
#pragma once

#include <initializer_list>
#include <string_view>

#include "media/av.h"
#include "media/input_options.h"

namespace cutty {

// How much of a file is read to learn its streams. Every demuxer of one file must use the same depth, since
// formats without a header number their streams as they meet them.
enum class Probing { headerOnly, usual, deep };

Input openInput(const std::string& path, Probing probing, const InputOptions& reading = {});
bool formatIs(const AVFormatContext& input, std::initializer_list<std::string_view> names);
bool isMp4(const AVFormatContext& input);
bool isMatroska(const AVFormatContext& input);
bool isImage(const AVFormatContext& input);
bool isSequence(const AVFormatContext& input);

// Opens a decoder for packets stamped in flicks. It never trims sound, so a packet's samples always start at its time.
Codec openDecoder(const AVCodecParameters& parameters, int threads, const InputOptions& reading = {},
                  AVBufferRef* device = nullptr);

// Samples that the container asks to drop from the start and the end of a packet.
struct SkipSamples {
  int64_t head = 0;
  int64_t tail = 0;
};
SkipSamples skipSamplesOf(const AVPacket& packet);
// False for MP4, whose edit list says where the sound ends. FFmpeg 9 both shortens an MP4's last packet and marks the
// same samples as padding.
bool durationsIncludePadding(const AVFormatContext& input);
// The samples in a frame of WMA 1 or 2; 0 for other codecs. Decoders skip the first two, and add one at the end.
int64_t wmaFrameLength(AVCodecID codec, int sampleRate);
// Samples before the true start of a stream, given its first packet.
int64_t primingOf(const AVCodecParameters& parameters, const AVPacket& first);

}  // namespace cutty
