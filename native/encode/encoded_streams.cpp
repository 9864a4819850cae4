#include "encode/encoded_streams.h"

#include <algorithm>

namespace cutty {

EncodedVideo::EncodedVideo(Muxer& muxer, const Encoding& encoding, const PlanFormat& format, AVPixelFormat source,
                           int64_t frames, Supplier supplier)
    : muxer_(muxer),
      encoder_(makeVideoEncoder(encoding, format, source)),
      stream_(muxer.addStream(*encoder_, encoding.options)),
      shape_(shapeOf(*encoder_)),
      frames_(frames),
      supplier_(std::move(supplier)) {
  shape_.width = format.width;
  shape_.height = format.height;
}

bool EncodedVideo::advance(Task& task) {
  Frame frame;
  if (next_ < frames_) {
    SharedFrame picture = supplier_(next_, shape_, task);
    if (encoder_->width != shape_.width || encoder_->height != shape_.height) {
      Frame padded = padded_.take(shapeOf(*encoder_));
      extend(*picture, *padded);
      picture = std::move(padded);
    }
    frame = frameFor(*encoder_, *picture);
    frame->pts = next_++;
  }
  encode(*encoder_, frame.get(), [this](AVPacket& packet) {
    // Without a duration, an MP4's edit list would hide the last frame.
    packet.duration = 1;
    muxer_.write(stream_, packet, encoder_->time_base);
  });
  return frame != nullptr;
}

EncodedSound::EncodedSound(Muxer& muxer, const Encoding& encoding, const SoundFormat& wanted, Flicks length,
                           Supplier supplier)
    : muxer_(muxer),
      encoder_(makeSoundEncoder(encoding, wanted)),
      stream_(muxer.addStream(*encoder_, encoding.options)),
      supplied_{wanted.layout, encoder_->sample_rate},
      samples_(nearestUnit(length, {supplied_.rate, 1})),
      supplier_(std::move(supplier)) {
  const ChannelLayout layout(encoder_->ch_layout);
  // Channels that are only renamed must keep their levels.
  const ChannelLayout& from = layout.count() == wanted.layout.count() ? layout : wanted.layout;
  converter_ = makeResampler({from, supplied_.rate}, {layout, supplied_.rate, encoder_->sample_fmt});
}

bool EncodedSound::advance(Task& task) {
  Frame frame;
  if (next_ < samples_) {
    const int64_t blockSize = encoder_->frame_size > 0 ? encoder_->frame_size : 2048;
    const auto count = static_cast<int>(std::min(blockSize, samples_ - next_));
    supplier_(next_, count, block_, task);
    frame = makeFrame();
    frame->nb_samples = count;
    frame->format = encoder_->sample_fmt;
    frame->sample_rate = encoder_->sample_rate;
    frame->pts = next_;
    av_channel_layout_copy(&frame->ch_layout, &encoder_->ch_layout);
    if (av_frame_get_buffer(frame.get(), 0) < 0) throw std::bad_alloc();
    check(swr_convert(converter_.get(), frame->extended_data, count,
                      const_cast<const uint8_t**>(planesOf(block_).data()), count),
          "Cannot convert the sound");
    next_ += count;
  }
  encode(*encoder_, frame.get(), [this](AVPacket& packet) { muxer_.write(stream_, packet, encoder_->time_base); });
  return frame != nullptr;
}

}  // namespace cutty
