#include "encode/muxer.h"
#include "encode/rate_control.h"
#include "media/av_versions.h"
#include "media/coded_failure.h"

#include <fcntl.h>
#include <unistd.h>

#include <condition_variable>
#include <filesystem>
#include <thread>
#include <utility>

namespace cutty {
namespace {

// Sends a file to the disk while it is being written, so that the sync at the end has little left to wait for.
class WriteBehind {
 public:
  explicit WriteBehind(const std::string& path) : thread_([path](const std::stop_token& stop) { work(path, stop); }) {}

 private:
  static void work(const std::string& path, const std::stop_token& stop) {
    std::error_code ignored;
    const int file = std::filesystem::is_regular_file(path, ignored) ? open(path.c_str(), O_RDONLY | O_CLOEXEC) : -1;
    if (file < 0) return;
    std::mutex unshared;
    std::unique_lock lock(unshared);
    std::condition_variable_any timer;
    while (!timer.wait_for(lock, stop, std::chrono::milliseconds(50), [&] { return stop.stop_requested(); })) {
      // Whole megabytes only, or a slow render would write its last page over and over.
      const off_t written = lseek(file, 0, SEEK_END) >> 20 << 20;
      if (written > 0) sync_file_range(file, 0, written, SYNC_FILE_RANGE_WRITE);
    }
    close(file);
  }

  std::jthread thread_;
};

}  // namespace

bool Destination::isPipe() const {
  std::error_code ignored;
  return path == "-" || std::filesystem::is_other(path, ignored);
}

void Muxer::Close::operator()(AVFormatContext* output) const {
  avio_closep(&output->pb);
  avformat_free_context(output);
}

Muxer::Muxer(Destination destination)
    : destination_(std::move(destination)),
      container_(destination_.muxer),
      options_(destination_.options.begin(), destination_.options.end()) {
  const std::string url = destination_.path == "-" ? "pipe:1" : "file:" + destination_.path;
  AVFormatContext* output = nullptr;
  checkWrite(avformat_alloc_output_context2(&output, &container_.format(), nullptr, url.c_str()));
  output_.reset(output);
}

AVStream& Muxer::addStream(AVCodecContext& encoder, const Encoding& encoding) {
  if (container_.isMp4() && isOneOf(encoder.codec_id, {AV_CODEC_ID_WMAV1, AV_CODEC_ID_WMAV2}))
    throw Failure(container_.name() +
                  " cannot store the block size of WMA, so nothing could play it; choose another codec.");
  if ((output_->oformat->flags & AVFMT_GLOBALHEADER) != 0) encoder.flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
  startEncoder(encoder, optionsFor(encoder, encoding));
  AVStream& stream = addStream(*parametersOf(encoder), encoder.time_base);
  stream.id = encoding.streamId;
  // Ut Video signals its pixel format only through its codec tag.
  if (encoder.codec_id == AV_CODEC_ID_UTVIDEO) stream.codecpar->codec_tag = encoder.codec_tag;
  const auto asksForAvcIntra = [](const auto& option) {
    return (option.first + option.second).find("avcintra") != std::string::npos;
  };
  if (encoder.hw_frames_ctx != nullptr || std::ranges::any_of(encoding.options, asksForAvcIntra))
    stream.codecpar->format = shapeOf(encoder).pixels;
  if (!encoding.bitstreamFilter.empty()) filters_.try_emplace(&stream, encoding.bitstreamFilter, *stream.codecpar);
  if (encoder.codec_type == AVMEDIA_TYPE_VIDEO) {
    stream.avg_frame_rate = encoder.framerate;
    stream.sample_aspect_ratio = encoder.sample_aspect_ratio;
  }
  return stream;
}

AVStream& Muxer::addStream(const AVCodecParameters& parameters, AVRational timeBase) {
  AVStream& stream = *allocated(avformat_new_stream(output_.get(), nullptr));
  checkWrite(avcodec_parameters_copy(stream.codecpar, &parameters));
  stream.codecpar->codec_tag = container_.tagFor(parameters);
  // By its pixel format and size alone, FFmpeg would take any 10-bit HD H.264 for AVC-Intra, and leave its header out.
  if (container_.name() == "mov" && parameters.codec_id == AV_CODEC_ID_H264 && !isAvcIntraTag(parameters.codec_tag))
    stream.codecpar->format = AV_PIX_FMT_NONE;
  stream.time_base = timeBase;
  return stream;
}

void Muxer::arrange(const std::vector<AVStream*>& streams) {
  std::vector<int> places(streams.size());
  std::ranges::transform(streams, places.begin(), &AVStream::index);
  std::ranges::sort(places);
  for (size_t each = 0; each < streams.size(); ++each) {
    streams[each]->index = places[each];
    output_->streams[places[each]] = streams[each];
  }
}

void Muxer::addOption(const std::string& name, const std::string& value) {
  options_[name] = value.starts_with('+') ? options_[name] + value : value;
}

void Muxer::reserveIndex(int64_t packets) {
  const std::string_view first = "+faststart";
  const auto flags = options_.find("movflags");
  if (flags == options_.end() || flags->second.find(first) == std::string::npos) return;
  flags->second.erase(flags->second.find(first), first.size());
  if (flags->second.empty()) options_.erase(flags);
  // The worst case: an entry for each packet's size, duration, composition offset and position.
  constexpr int64_t kBytesPerPacket = 36;
  options_["moov_size"] = std::to_string(std::min<int64_t>(packets * kBytesPerPacket + (32 << 10), INT_MAX));
}

void Muxer::write(const AVStream& stream, AVPacket& packet, AVRational timeBase) {
  if (sink_) return sink_(packet, timeBase);
  if (const auto listener = listeners_.find(&stream); listener != listeners_.end()) listener->second(packet, timeBase);
  const auto filter = filters_.find(&stream);
  if (filter == filters_.end() || packet.size == 0) return writeFiltered(stream, packet, timeBase);
  av_packet_rescale_ts(&packet, timeBase, kFlickBase);
  filter->second.pass(&packet, [&](AVPacket& filtered, AVRational base) { writeFiltered(stream, filtered, base); });
}

void Muxer::writeFiltered(const AVStream& stream, AVPacket& packet, AVRational timeBase) {
  packet.stream_index = stream.index;
  packet.pos = -1;
  if (!kMatroskaMuxerAddsDelay && container_.isMatroska() && stream.codecpar->codec_id == AV_CODEC_ID_OPUS) {
    packet.dts = packet.pts += av_rescale_q(stream.codecpar->initial_padding, {1, 48'000}, timeBase);
  }
  av_packet_rescale_ts(&packet, timeBase, stream.time_base);
  if (container_.isProgramStream() && stream.codecpar->codec_id == AV_CODEC_ID_MPEG2VIDEO)
    return writeFromPictureStart(packet);
  checkWrite(av_interleaved_write_frame(output_.get(), &packet));
}

// In a program stream a timestamp belongs to a picture start code, but FFmpeg stamps the start of a packet. If a pack
// ends between the two, readers mistime the picture. So the headers before a picture are sent with the previous one.
void Muxer::writeFromPictureStart(AVPacket& packet) {
  Packet& held = heldPictures_[packet.stream_index];
  if (held) {
    const std::string_view bytes(reinterpret_cast<const char*>(packet.data), packet.size);
    const size_t found = bytes.find(std::string_view("\0\0\1\0", 4));
    const int headers = found == std::string_view::npos ? 0 : static_cast<int>(found);
    checkWrite(av_grow_packet(held.get(), headers));
    std::copy_n(packet.data, headers, held->data + held->size - headers);
    packet.data += headers;
    packet.size -= headers;
    checkWrite(av_interleaved_write_frame(output_.get(), held.get()));
  }
  held.reset(allocated(av_packet_clone(&packet)));
}

void Muxer::run(std::vector<OutputStream*> streams, Flicks length, Task& task) {
  start();
  const WriteBehind writeBehind(destination_.path);
  Task silentTask = task.silent();
  while (!streams.empty()) {
    const auto behind = std::min_element(streams.begin(), streams.end(),
                                         [](auto* a, auto* b) { return a->position() < b->position(); });
    task.report(std::clamp(static_cast<double>((*behind)->position()) / static_cast<double>(length), 0.0, 1.0));
    if (!(*behind)->advance(silentTask)) streams.erase(behind);
  }
  for (auto& each : filters_) {
    each.second.pass(nullptr, [&](AVPacket& filtered, AVRational base) { writeFiltered(*each.first, filtered, base); });
  }
  for (const auto& [index, held] : heldPictures_) checkWrite(av_interleaved_write_frame(output_.get(), held.get()));
  const int result = av_write_trailer(output_.get());
  if (result == AVERROR(EINVAL) && options_.contains("moov_size")) throw IndexOverflow(explain(result));
  checkWrite(result);
  checkWrite(avio_closep(&output_->pb));
}

void Muxer::checkHeader() {
  if (avio_open_dyn_buf(&output_->pb) < 0) throw std::bad_alloc();
  const std::unique_ptr<AVFormatContext, void (*)(AVFormatContext*)> closer(output_.get(), [](AVFormatContext* output) {
    uint8_t* written = nullptr;
    avio_close_dyn_buf(std::exchange(output->pb, nullptr), &written);
    av_free(written);
  });
  clearLoggedError();
  writeHeader();
}

void Muxer::start() {
  clearLoggedError();
  if ((output_->oformat->flags & AVFMT_NOFILE) == 0) checkWrite(avio_open(&output_->pb, output_->url, AVIO_FLAG_WRITE));
  writeHeader();
}

void Muxer::writeHeader() {
  Dictionary options({options_.begin(), options_.end()});
  checkStart(avformat_write_header(output_.get(), options.address()), "Cannot write " + destination_.name);
  if (!options.firstKey().empty()) {
    throw Failure("The " + destination_.muxer + " format has no option named " + options.firstKey() + ".");
  }
}

void Muxer::checkWrite(int result) const {
  if (result < 0) check(result, "Cannot write " + destination_.name);
}

}  // namespace cutty
