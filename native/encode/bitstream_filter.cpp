#include "encode/bitstream_filter.h"

namespace cutty {

BitstreamFilter::BitstreamFilter(const std::string& text, AVCodecParameters& stream) {
  const std::string action = "The bitstream filter " + text + " cannot start";
  AVBSFContext* context = nullptr;
  clearLoggedError();
  check(av_bsf_list_parse_str(text.c_str(), &context), action);
  context_.reset(context);
  check(avcodec_parameters_copy(context->par_in, &stream), action);
  context->time_base_in = kFlickBase;
  check(av_bsf_init(context), action);
  check(avcodec_parameters_copy(&stream, context->par_out), action);
}

void BitstreamFilter::pass(AVPacket* packet, const std::function<void(AVPacket&, AVRational)>& take) {
  int result = av_bsf_send_packet(context_.get(), packet);
  const Packet filtered = makePacket();
  while (result >= 0 && (result = av_bsf_receive_packet(context_.get(), filtered.get())) >= 0) {
    take(*filtered, context_->time_base_out);
    av_packet_unref(filtered.get());
  }
  if (result != AVERROR(EAGAIN) && result != AVERROR_EOF) check(result, "A bitstream filter failed");
}

}  // namespace cutty
