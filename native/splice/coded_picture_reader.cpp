#include "splice/coded_picture_reader.h"

namespace cutty {

CodedPictureReader::CodedPictureReader(const MediaFile& file, const StreamInfo& stream, NalPackaging packaging,
                                       Task& task)
    : packets_(file, stream, task), syntax_(syntaxFor(*stream.parameters, packaging)) {
  if (stream.parameters->codec_id != AV_CODEC_ID_MPEG4) return;
  const std::string action = "Cannot unpack the B-frames of " + file.path();
  AVBSFContext* filter = nullptr;
  check(av_bsf_list_parse_str("mpeg4_unpack_bframes", &filter), action);
  unpacker_.reset(filter);
  check(avcodec_parameters_copy(filter->par_in, stream.parameters.get()), action);
  check(av_bsf_init(filter), action);
}

void CodedPictureReader::seek(Flicks time) {
  packets_.seek(time);
  if (unpacker_) av_bsf_flush(unpacker_.get());
}

Packet CodedPictureReader::read() {
  while (Packet packet = packets_.readPicture()) {
    if (packet->size == 0 || packet->pts == kNoTime) continue;
    if (unpacker_ && (av_bsf_send_packet(unpacker_.get(), packet.get()) < 0 ||
                      av_bsf_receive_packet(unpacker_.get(), packet.get()) < 0))
      continue;
    syntax_->inspect(*packet);
    return packet;
  }
  return nullptr;
}

void CodedPictureReader::startRun(const CopyRun& run) {
  seek(run.key);
  run_ = run;
  inRun_ = false;
  syntax_->startRun(run.rewrite);
}

Packet CodedPictureReader::readRun() {
  while (Packet packet = read()) {
    inRun_ = inRun_ || packet->pts == run_.key;
    if (!inRun_ || packet->pts < run_.first) continue;
    if (packet->pts >= run_.end) break;
    packet->flags &= ~AV_PKT_FLAG_DISCARD;
    syntax_->adapt(*packet);
    return packet;
  }
  return nullptr;
}

}  // namespace cutty
