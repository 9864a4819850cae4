#include "capture/source.h"

#include <atomic>
#include <condition_variable>
#include <deque>
#include <map>
#include <mutex>
#include <thread>

extern "C" {
#include <libavutil/time.h>
}

#include "media/optional_libraries.h"
#include "media/shared_library.h"
#include "media/stream_selection.h"

namespace cutty {

namespace {

// Finds an input format. libavdevice pulls in dozens of libraries, so it is loaded only when a device is used.
const AVInputFormat* captureFormatNamed(const std::string& name) {
  if (name.empty()) return nullptr;
  if (name != "mpegts") {
    static std::once_flag loaded;
    std::call_once(loaded, [] {
      if (!hasDevices())
        throw Failure(
            "Recording from a device needs FFmpeg's libavdevice; install libavdevice-dev (Fedora: libavdevice).");
      SharedLibrary(deviceLibraryName()).function<void()>("avdevice_register_all")();
    });
  }
  const AVInputFormat* format = av_find_input_format(name.c_str());
  if (format == nullptr) throw Failure("This FFmpeg was built without " + name + ".");
  return format;
}

Flicks wallClock() { return toFlicks(av_gettime_relative(), AV_TIME_BASE_Q); }

}  // namespace

// State shared with the reader threads. A reader that is stuck in the kernel cannot be joined, so it may outlive the
// capture.
struct CaptureSources::Shared {
  static constexpr int64_t kMaxQueuedBytes = 512 << 20;

  std::atomic<bool> stopped = false;
  // When the capture started; 0 until then.
  std::atomic<Flicks> origin = 0;
  // Guards everything below.
  std::mutex lock;
  std::condition_variable changed;
  std::vector<Stream> streams;
  std::deque<CapturedPacket> queue;
  int64_t queuedBytes = 0;
  int64_t dropped = 0;
  size_t opened = 0;
  size_t running = 0;
  bool hasEnded = false;
  std::string failure;
};

class CaptureSources::Reader {
 public:
  Reader(std::shared_ptr<Shared> shared, SourceOptions request, size_t number, bool isAlone)
      : shared_(std::move(shared)), request_(std::move(request)), number_(number), isAlone_(isAlone) {}

  void operator()() {
    std::string failure;
    try {
      open();
      read();
    } catch (const std::exception& error) {
      failure = error.what();
    }
    input_.reset();
    const std::lock_guard lock(shared_->lock);
    if (!shared_->hasEnded && !shared_->stopped) shared_->failure = failure;
    shared_->hasEnded = true;
    --shared_->running;
    shared_->changed.notify_all();
  }

 private:
  void open() {
    const AVInputFormat* format = captureFormatNamed(request_.format);
    AVFormatContext* input = allocated(avformat_alloc_context());
    input->interrupt_callback = {[](void* shared) { return static_cast<int>(static_cast<Shared*>(shared)->stopped); },
                                 shared_.get()};
    Dictionary options(request_.options);
    clearLoggedError();
    check(avformat_open_input(&input, request_.url.c_str(), format, options.address()), "Cannot open " + request_.name);
    input_.reset(input);
    if (!options.firstKey().empty()) throw Failure(request_.name + " has no option " + options.firstKey() + ".");
    check(avformat_find_stream_info(input, nullptr), "No picture or sound arrives from " + request_.name);

    const StreamSelection selection(MediaName(request_.program.empty() ? "" : "the stream#program=" + request_.program),
                                    *input);
    const std::lock_guard lock(shared_->lock);
    for (AVStream* stream : streamsOf(*input)) {
      const AVCodecParameters& own = *stream->codecpar;
      const bool isUsable = own.codec_type == AVMEDIA_TYPE_VIDEO
                                ? own.width > 0
                                : own.codec_type == AVMEDIA_TYPE_AUDIO && own.sample_rate > 0;
      if (!isUsable || selection.leftOut.contains(stream->index)) continue;
      shared_->streams.push_back({number_, stream->index, copyParameters(own),
                                  av_guess_frame_rate(input, stream, nullptr), tagOf(stream->metadata, "language")});
      shared_->streams.back().parameters->sample_aspect_ratio = av_guess_sample_aspect_ratio(input, stream, nullptr);
    }
    ++shared_->opened;
    shared_->changed.notify_all();
  }

  void read() {
    while (!shared_->stopped) {
      Packet packet = makePacket();
      const int result = av_read_frame(input_.get(), packet.get());
      if (result == AVERROR_EOF) return;
      if (result == AVERROR(EAGAIN)) av_usleep(5000);
      // V4L2 gives an empty packet in place of a corrupted frame.
      else if (check(result, "Lost the connection to " + request_.name) >= 0 && packet->size > 0 && place(*packet))
        pass(withOwnData(std::move(packet)));
    }
  }

  // Rewrites a packet's timestamps to the capture's clock. Returns false for a packet from before the start.
  bool place(AVPacket& packet) {
    av_packet_rescale_ts(&packet, input_->streams[packet.stream_index]->time_base, kFlickBase);
    Clock& clock = clocks_[packet.stream_index];
    if (packet.dts == kNoTime)
      packet.dts = packet.pts != kNoTime ? packet.pts : clock.expected.value_or(0) - clock.jumps;
    if (packet.pts == kNoTime) packet.pts = packet.dts;
    // A broadcast's clock may be reset at any time.
    const Flicks error = clock.expected ? packet.dts + clock.jumps - *clock.expected : 0;
    if (error < -kSecond || error > 10 * kSecond) clock.jumps -= error;
    const Flicks time = packet.dts + clock.jumps;
    clock.expected = time + packet.duration;

    if (isAlone_ || request_.isPaced) {
      offset_ = offset_.value_or(-time);
      while (!shared_->stopped && request_.isPaced &&
             (shared_->origin == 0 || wallClock() < shared_->origin + time + *offset_))
        av_usleep(2000);
    } else if (shared_->origin == 0 || !delay_) {
      // With several devices, each one's clock is aligned by the packet that arrived with the least delay.
      delay_ = std::min(delay_.value_or(kForever), wallClock() - *clock.expected);
      return false;
    } else {
      offset_ = *delay_ - shared_->origin;
    }
    packet.pts += clock.jumps + *offset_;
    packet.dts += clock.jumps + *offset_;
    return true;
  }

  // Copies a packet's data. A device lends its few buffers: it stalls until it has them back, and unmaps them when it
  // is closed. av_packet_make_writable would not copy them, since V4L2 marks its buffers as writable.
  Packet withOwnData(Packet borrowed) const {
    // Such a packet's data is an AVFrame, whose references a copy of its bytes would not hold.
    if (input_->streams[borrowed->stream_index]->codecpar->codec_id == AV_CODEC_ID_WRAPPED_AVFRAME) return borrowed;
    const std::string action = "Cannot store the packets from " + request_.name;
    Packet copy = makePacket();
    check(av_new_packet(copy.get(), borrowed->size), action);
    check(av_packet_copy_props(copy.get(), borrowed.get()), action);
    std::copy_n(borrowed->data, borrowed->size, copy->data);
    return copy;
  }

  void pass(Packet packet) {
    std::unique_lock lock(shared_->lock);
    if (request_.isPaced)
      shared_->changed.wait(lock, [&] { return shared_->stopped || shared_->queuedBytes < Shared::kMaxQueuedBytes; });
    if (shared_->queuedBytes >= Shared::kMaxQueuedBytes) {
      ++shared_->dropped;
      return;
    }
    shared_->queuedBytes += packet->size;
    shared_->queue.push_back({number_, std::move(packet)});
    shared_->changed.notify_all();
  }

  struct Clock {
    std::optional<Flicks> expected;
    Flicks jumps = 0;
  };

  std::shared_ptr<Shared> shared_;
  SourceOptions request_;
  size_t number_;
  bool isAlone_;
  Input input_;
  std::map<int, Clock> clocks_;
  std::optional<Flicks> delay_;
  std::optional<Flicks> offset_;
};

CaptureSources::CaptureSources(const std::vector<SourceOptions>& requests, const std::function<bool()>& shouldStop)
    : shared_(std::make_shared<Shared>()) {
  using namespace std::chrono_literals;
  shared_->running = requests.size();
  for (size_t number = 0; number < requests.size(); ++number)
    std::thread(Reader(shared_, requests[number], number, requests.size() == 1)).detach();
  std::unique_lock lock(shared_->lock);
  while (shared_->opened < requests.size() && !shared_->hasEnded && !shouldStop())
    shared_->changed.wait_for(lock, 50ms);
  if (shared_->opened < requests.size()) return;
  streams = std::move(shared_->streams);
  lock.unlock();

  const auto isPicture = [](const Stream& each) { return each.parameters->codec_type == AVMEDIA_TYPE_VIDEO; };
  std::stable_sort(streams.begin(), streams.end(), [&](auto& a, auto& b) {
    return std::pair(!isPicture(a), a.source) < std::pair(!isPicture(b), b.source);
  });
  while (streams.size() > 1 && isPicture(streams[1])) streams.erase(streams.begin() + 1);
  if (requests.size() > 1) std::this_thread::sleep_for(300ms);
  shared_->origin = wallClock();
}

CaptureSources::~CaptureSources() {
  std::unique_lock lock(shared_->lock);
  shared_->stopped = true;
  shared_->changed.notify_all();
  // Wait briefly for the readers to close their devices, since the next capture may want the same ones.
  shared_->changed.wait_for(lock, std::chrono::seconds(1), [&] { return shared_->running == 0; });
}

std::optional<CapturedPacket> CaptureSources::next() {
  std::unique_lock lock(shared_->lock);
  shared_->changed.wait_for(lock, std::chrono::milliseconds(50),
                            [&] { return !shared_->queue.empty() || shared_->hasEnded; });
  if (shared_->queue.empty()) return std::nullopt;
  CapturedPacket first = std::move(shared_->queue.front());
  shared_->queue.pop_front();
  shared_->queuedBytes -= first.packet->size;
  shared_->changed.notify_all();
  return first;
}

bool CaptureSources::haveEnded() const {
  const std::lock_guard lock(shared_->lock);
  return shared_->hasEnded && shared_->queue.empty();
}

std::string CaptureSources::failure() const {
  const std::lock_guard lock(shared_->lock);
  return shared_->failure;
}

int64_t CaptureSources::dropped() const {
  const std::lock_guard lock(shared_->lock);
  return shared_->dropped;
}

}  // namespace cutty
