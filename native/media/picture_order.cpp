#include "media/picture_order.h"

#include <algorithm>
#include <string_view>

namespace cutty {
namespace {

bool countsPictures(AVCodecID id) { return id == AV_CODEC_ID_H264 || id == AV_CODEC_ID_HEVC; }

bool hasSimpleBFrames(AVCodecID id) {
  return id == AV_CODEC_ID_MPEG1VIDEO || id == AV_CODEC_ID_MPEG2VIDEO || id == AV_CODEC_ID_MPEG4 ||
         id == AV_CODEC_ID_VC1;
}

// DivX and Xvid store a B-frame behind its P-frame in one packet, and a placeholder in the next.
bool holdsTwoPictures(const AVPacket& packet) {
  const std::string_view bytes(reinterpret_cast<const char*>(packet.data), packet.size);
  const std::string_view pictureStart("\0\0\1\xb6", 4);
  return bytes.find(pictureStart) != bytes.rfind(pictureStart);
}

}  // namespace

PictureOrder::PictureOrder(const AVCodecParameters& parameters) : codec_(allocated(avcodec_alloc_context3(nullptr))) {
  check(avcodec_parameters_to_context(codec_.get(), &parameters), "Cannot read picture headers");
  if (!countsPictures(parameters.codec_id) && !hasSimpleBFrames(parameters.codec_id)) return;
  parser_.reset(av_parser_init(parameters.codec_id));
  if (parser_) parser_->flags |= PARSER_FLAG_COMPLETE_FRAMES;
}

PictureHeader PictureOrder::read(const AVPacket& packet) {
  if (!parser_ || packet.size == 0) return {{++group_, 0}};
  uint8_t* parsed = nullptr;
  int parsedSize = 0;
  av_parser_parse2(parser_.get(), codec_.get(), &parsed, &parsedSize, packet.data, packet.size, AV_NOPTS_VALUE,
                   AV_NOPTS_VALUE, -1);
  if (!countsPictures(codec_->codec_id)) return {rankByType(packet)};

  const bool field =
      codec_->codec_id == AV_CODEC_ID_H264 && (parser_->picture_structure == AV_PICTURE_STRUCTURE_TOP_FIELD ||
                                               parser_->picture_structure == AV_PICTURE_STRUCTURE_BOTTOM_FIELD);
  const bool secondField = field && fieldOpen_;
  fieldOpen_ = field && !secondField;
  return {rankByCount(parser_->key_frame == 1 && !secondField), secondField};
}

DisplayRank PictureOrder::rankByCount(bool key) {
  const int64_t count = parser_->output_picture_number;
  const bool restarts = key && count <= count_;
  if (restarts) ++group_;
  count_ = restarts ? count : std::max(count_, count);
  return {group_, count};
}

// B-frames are shown at once; any other picture waits for the B-frames that follow it.
DisplayRank PictureOrder::rankByType(const AVPacket& packet) {
  const bool shownAtOnce = parser_->pict_type == AV_PICTURE_TYPE_B || packedPictureWaits_;
  constexpr int kLargestPlaceholder = 19;
  if (codec_->codec_id == AV_CODEC_ID_MPEG4) {
    packedPictureWaits_ = holdsTwoPictures(packet) || (packedPictureWaits_ && packet.size > kLargestPlaceholder &&
                                                       parser_->pict_type == AV_PICTURE_TYPE_B);
  }
  if (shownAtOnce) return {group_, ++count_};
  return {++group_, INT64_MAX};
}

}  // namespace cutty
