#include "encode/muxer.h"

#include <algorithm>

namespace cutty {

void Muxer::Close::operator()(AVFormatContext* output) const {
  avio_closep(&output->pb);
  avformat_free_context(output);
}

Muxer::Muxer(Destination destination) : destination_(std::move(destination)) {
  const AVOutputFormat* format = av_guess_format(destination_.muxer.c_str(), nullptr, nullptr);
  if (format == nullptr || (format->flags & AVFMT_NOFILE) != 0) {
    throw Failure("This FFmpeg cannot write single files in the format " + destination_.muxer + ".");
  }
  const std::string url = destination_.path == "-" ? "pipe:1" : "file:" + destination_.path;
  AVFormatContext* output = nullptr;
  checkWrite(avformat_alloc_output_context2(&output, format, nullptr, url.c_str()));
  output_.reset(output);
}

int Muxer::addStream(AVCodecContext& encoder, const Options& options) {
  if ((output_->oformat->flags & AVFMT_GLOBALHEADER) != 0) encoder.flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
  startEncoder(encoder, options);
  AVStream* stream = allocated(avformat_new_stream(output_.get(), nullptr));
  checkWrite(avcodec_parameters_from_context(stream->codecpar, &encoder));
  stream->time_base = encoder.time_base;
  if (encoder.codec_type == AVMEDIA_TYPE_VIDEO) {
    stream->avg_frame_rate = encoder.framerate;
    stream->sample_aspect_ratio = encoder.sample_aspect_ratio;
  }
  return stream->index;
}

void Muxer::write(int stream, AVPacket& packet, AVRational timeBase) {
  packet.stream_index = stream;
  packet.pos = -1;
  av_packet_rescale_ts(&packet, timeBase, output_->streams[stream]->time_base);
  checkWrite(av_interleaved_write_frame(output_.get(), &packet));
}

void Muxer::run(std::vector<OutputStream*> streams, Flicks length, Task& task) {
  start();
  Task aside = task.silent();
  while (!streams.empty()) {
    const auto behind = std::min_element(streams.begin(), streams.end(),
                                         [](auto* a, auto* b) { return a->position() < b->position(); });
    task.report(std::clamp(static_cast<double>((*behind)->position()) / static_cast<double>(length), 0.0, 1.0));
    if (!(*behind)->advance(aside)) streams.erase(behind);
  }
  checkWrite(av_write_trailer(output_.get()));
  checkWrite(avio_closep(&output_->pb));
}

void Muxer::start() {
  Dictionary options;
  for (const auto& [key, value] : destination_.options) options.set(key, value);
  forgetLog();
  checkWrite(avio_open(&output_->pb, output_->url, AVIO_FLAG_WRITE));
  checkWrite(avformat_write_header(output_.get(), options.address()));
  if (!options.firstKey().empty()) {
    throw Failure("The " + destination_.muxer + " format has no option named " + options.firstKey() + ".");
  }
}

void Muxer::checkWrite(int result) const {
  if (result < 0) check(result, "Cannot write " + destination_.name);
}

}  // namespace cutty
