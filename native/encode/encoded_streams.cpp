#include "encode/encoded_streams.h"
#include "palette/palette.h"

namespace cutty {

namespace {

Frame withOwnPalette(const AVFrame& picture) {
  Palette palette;
  std::vector<uint8_t> indices;
  constexpr uint8_t kTransparent = AVPALETTE_COUNT - 1;
  const bool alpha = planeCount(picture) > kColourPlanes;
  palette.chooseFor(picture, alpha ? kTransparent : AVPALETTE_COUNT);
  palette.mapDithered(picture, indices);
  for (ptrdiff_t y = 0; alpha && y < picture.height; ++y) {
    const auto* row = planeOf(picture, kAlphaPlane).row<uint8_t>(static_cast<int>(y));
    for (int x = 0; x < picture.width; ++x) {
      if (row[x] < 128) indices[y * picture.width + x] = kTransparent;
    }
  }
  Frame paletted = palettedFrame(palette.colours(), indices, picture.width, boundsOf(picture));
  if (alpha) reinterpret_cast<uint32_t*>(paletted->data[1])[kTransparent] = 0;
  return paletted;
}

}  // namespace

FrameEncoder::FrameEncoder(Codec started, const PlanFormat& format, Range range, PictureSupplier supplier)
    : encoder_(std::move(started)),
      shape_(shapeOf(*encoder_)),
      end_(range.end),
      supplier_(std::move(supplier)),
      starts_{range.start} {
  shape_.width = format.width;
  shape_.height = format.height;
  if (shape_.pixels == AV_PIX_FMT_PAL8) shape_ = planarRgb(shape_.width, shape_.height);
}

// SVT-AV1 hangs as it is closed, unless it has had a frame and been flushed.
FrameEncoder::~FrameEncoder() {
  if (textOf(encoder_->codec->name) != "libsvtav1") return;
  try {
    const auto drop = [](AVPacket&) {};
    if (frames() == 0) {
      const Frame black = padded_.take(shapeOf(*encoder_));
      fillBlack(*black);
      black->pts = 0;
      encode(*encoder_, black.get(), drop);
    }
    encode(*encoder_, nullptr, drop);
  } catch (const std::exception&) {
    return;  // It was flushed already.
  }
}

Flicks FrameEncoder::timeOf(int64_t frame) const {
  if (frame == AV_NOPTS_VALUE) return kNoTime;
  const int64_t known = std::clamp<int64_t>(frame, 0, frames());
  return starts_[known] + startOfUnit(frame - known, encoder_->framerate);
}

bool FrameEncoder::advance(Task& task, const std::function<void(AVPacket&)>& take) {
  Frame frame;
  if (position() < end_ - kTimeEpsilon) {
    TimedFrame picture = supplier_(position(), shape_, task);
    if (encoder_->width != shape_.width || encoder_->height != shape_.height) {
      Frame padded = padded_.take(shapeOf(*encoder_));
      extend(*picture.frame, *padded);
      picture.frame = std::move(padded);
    }
    if (encoder_->pix_fmt == AV_PIX_FMT_PAL8) picture.frame = withOwnPalette(*picture.frame);
    frame = frameFor(*encoder_, *picture.frame);
    frame->pts = frames();
    const auto entry = std::lower_bound(forcedKeyframes_.begin(), forcedKeyframes_.end(), position() - kTimeEpsilon);
    if (entry != forcedKeyframes_.end()) {
      const int64_t ahead = unitsBefore(*entry - position() - kTimeEpsilon, encoder_->framerate);
      // MPEG-2's GOPs are counted back from the forced I-frame, since a DVD cannot have one I-frame just after another.
      const bool countsBack = encoder_->codec_id == AV_CODEC_ID_MPEG2VIDEO;
      if ((countsBack ? ahead % std::max(1, encoder_->gop_size) : ahead) == 0) frame->pict_type = AV_PICTURE_TYPE_I;
    }
    starts_.push_back(std::min(picture.shown.end, end_));
  }
  encode(*encoder_, frame.get(), [&](AVPacket& packet) {
    // Without a duration, an MP4's edit list would hide the last frame.
    packet.duration = timeOf(packet.pts + 1) - timeOf(packet.pts);
    packet.pts = timeOf(packet.pts);
    packet.dts = timeOf(packet.dts);
    take(packet);
  });
  return frame != nullptr;
}

EncodedVideo::EncodedVideo(Muxer& muxer, const Encoding& encoding, const PlanFormat& format, AVPixelFormat source,
                           Range range, PictureSupplier supplier)
    : muxer_(muxer), origin_(range.start) {
  Codec encoder = makeVideoEncoder(encoding, format, source);
  statistics_.emplace(*encoder, encoding);
  stream_ = &muxer.addStream(*encoder, encoding);
  frames_.emplace(std::move(encoder), format, range, std::move(supplier));
}

bool EncodedVideo::advance(Task& task) {
  const bool goesOn = frames_->advance(task, [this](AVPacket& packet) {
    statistics_->collect(frames_->encoder());
    const Flicks delay = muxer_.container().lacksTimestamps()
                             ? startOfUnit(frames_->encoder().has_b_frames, stream_->avg_frame_rate)
                             : 0;
    packet.pts += delay - origin_;
    if (packet.dts != kNoTime) packet.dts += delay - origin_;
    muxer_.write(*stream_, packet, kFlickBase);
  });
  if (!goesOn) statistics_->collect(frames_->encoder());
  return goesOn;
}

SampleEncoder::SampleEncoder(Codec started, const ChannelLayout& supplied, int64_t first, int64_t end,
                             SoundSupplier supplier)
    : encoder_(std::move(started)), end_(end), supplier_(std::move(supplier)), next_(first) {
  const ChannelLayout layout(encoder_->ch_layout);
  // Channels that are only renamed must keep their levels.
  const ChannelLayout& from = layout.count() == supplied.count() ? layout : supplied;
  converter_ = makeResampler({from, encoder_->sample_rate}, {layout, encoder_->sample_rate, encoder_->sample_fmt});
}

bool SampleEncoder::advance(Task& task, const std::function<void(AVPacket&)>& take) {
  Frame frame;
  if (next_ < end_) {
    const int64_t blockSize = encoder_->frame_size > 0 ? encoder_->frame_size : 2048;
    const auto count = static_cast<int>(std::min(blockSize, end_ - next_));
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
  encode(*encoder_, frame.get(), take);
  return frame != nullptr;
}

EncodedSound::EncodedSound(Muxer& muxer, const Encoding& encoding, const SoundFormat& wanted, Flicks length,
                           SoundSupplier supplier)
    : muxer_(muxer) {
  Codec encoder = makeSoundEncoder(encoding, wanted);
  stream_ = &muxer.addStream(*encoder, encoding);
  const int rate = encoder->sample_rate;
  // A container without timestamps cannot hide the encoder's delay, so the encoder starts that much later in the sound.
  const int64_t skipped = muxer.container().lacksTimestamps() ? encoder->initial_padding : 0;
  // WMA's encoder adds only one of the two frames that its decoders skip.
  const int64_t lead = muxer.container().lacksTimestamps() ? 0 : wmaFrameLength(encoder->codec_id, rate);
  samples_.emplace(std::move(encoder), wanted.layout, skipped - lead, nearestUnit(length, {rate, 1}),
                   std::move(supplier));
}

bool EncodedSound::advance(Task& task) {
  return samples_->advance(task, [this](AVPacket& packet) { muxer_.write(*stream_, packet, encoder().time_base); });
}

}  // namespace cutty
