// Ownership and errors for FFmpeg's objects.
#pragma once

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/opt.h>
#include <libavutil/pixdesc.h>
#include <libswresample/swresample.h>
#include <libswscale/swscale.h>
}

#include <algorithm>
#include <atomic>
#include <memory>
#include <new>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace cutty {

// An error whose text is meant for the user.
class Failure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

template <auto release>
struct Release {
  template <typename T>
  void operator()(T* object) const {
    if constexpr (std::is_invocable_v<decltype(release), T**>) {
      release(&object);
    } else {
      release(object);
    }
  }
};

using Packet = std::unique_ptr<AVPacket, Release<av_packet_free>>;
using Frame = std::unique_ptr<AVFrame, Release<av_frame_free>>;
using SharedFrame = std::shared_ptr<const AVFrame>;
using Codec = std::unique_ptr<AVCodecContext, Release<avcodec_free_context>>;
using CodecParameters = std::unique_ptr<AVCodecParameters, Release<avcodec_parameters_free>>;
// Closes a demuxer, and frees its ByteSource if it has one.
struct CloseInput {
  void operator()(AVFormatContext* input) const;
};
using Input = std::unique_ptr<AVFormatContext, CloseInput>;
using Resampler = std::unique_ptr<SwrContext, Release<swr_free>>;

template <typename T>
T* allocated(T* object) {
  if (object == nullptr) throw std::bad_alloc();
  return object;
}

inline Packet makePacket() { return Packet(allocated(av_packet_alloc())); }
inline Frame makeFrame() { return Frame(allocated(av_frame_alloc())); }
inline Frame cloneFrame(const AVFrame& frame) { return Frame(allocated(av_frame_clone(&frame))); }
inline std::string textOf(const char* text) { return text != nullptr ? text : ""; }
inline bool isKey(const AVPacket& packet) { return (packet.flags & AV_PKT_FLAG_KEY) != 0; }

template <typename T>
bool isOneOf(const T& value, std::initializer_list<std::type_identity_t<T>> choices) {
  return std::find(choices.begin(), choices.end(), value) != choices.end();
}

inline std::span<AVStream*> streamsOf(const AVFormatContext& context) { return {context.streams, context.nb_streams}; }

using Options = std::vector<std::pair<std::string, std::string>>;

class Dictionary {
 public:
  Dictionary() = default;
  explicit Dictionary(const Options& options) {
    for (const auto& [key, value] : options) set(key, value);
  }
  Dictionary(const Dictionary&) = delete;
  Dictionary& operator=(const Dictionary&) = delete;
  ~Dictionary() { av_dict_free(&entries_); }

  void set(const std::string& key, const std::string& value) { av_dict_set(&entries_, key.c_str(), value.c_str(), 0); }
  AVDictionary** address() { return &entries_; }
  // The first remaining key. FFmpeg removes the options that it takes, so this is one that it does not know.
  std::string firstKey() const;

 private:
  AVDictionary* entries_ = nullptr;
};

class ChannelLayout {
 public:
  ChannelLayout() = default;
  // Channels without an order get the usual one for their number.
  explicit ChannelLayout(const AVChannelLayout& layout);
  explicit ChannelLayout(const std::string& description);
  ChannelLayout(const ChannelLayout& other) : ChannelLayout(other.layout_) {}
  ChannelLayout& operator=(const ChannelLayout& other);
  ~ChannelLayout() { av_channel_layout_uninit(&layout_); }

  const AVChannelLayout* get() const { return &layout_; }
  int count() const { return layout_.nb_channels; }
  std::string describe() const;
  std::string nameOf(int channel) const;
  bool operator==(const ChannelLayout& other) const { return av_channel_layout_compare(&layout_, &other.layout_) == 0; }

 private:
  AVChannelLayout layout_{};
};

struct SoundFormat {
  ChannelLayout layout;
  int rate = 0;
  AVSampleFormat samples = AV_SAMPLE_FMT_FLTP;
  bool operator==(const SoundFormat&) const = default;
};

// Keeps FFmpeg's log off the terminal; its errors are used to explain failures.
void captureLog();
// Set as a decoder's `opaque`, this flag is raised when the decoder logs damage. Most decoders give no other sign.
struct DecoderErrorFlag {
  std::atomic<bool> damaged = false;
};
void clearLoggedError();
bool errorWasLogged();
std::string explain(int error);
// Throws "`action`: cause" for a negative FFmpeg result.
int check(int result, const std::string& action);

CodecParameters copyParameters(const AVCodecParameters& parameters);
Resampler makeResampler(const SoundFormat& from, const SoundFormat& to);
std::string tagOf(const AVDictionary* tags, const char* name);
void setExtradata(AVCodecParameters& parameters, std::span<const uint8_t> bytes);

}  // namespace cutty
