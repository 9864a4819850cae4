#pragma once

#include <functional>
#include <optional>

#include "media/av.h"
#include "media/flicks.h"

namespace cutty {

struct SourceOptions {
  // The source's name as the user gave it, for messages.
  std::string name;
  // The name of FFmpeg's device or demuxer. If it is empty, the format is probed.
  std::string format;
  std::string url;
  Options options;
  // The program of a transport stream. If it is empty, the first is used.
  std::string program;
  // Set for a source, such as a file, that delivers packets as fast as they are read and so must be held to real time.
  bool isPaced = false;
};

struct CapturedPacket {
  size_t source = 0;
  // Its timestamps are in flicks from the start of the capture.
  Packet packet;
};

// Reads devices and streams, each on its own thread, and puts their packets on one clock.
class CaptureSources {
 public:
  // Returns once all sources are open. If one fails or `shouldStop` returns true first, `streams` is empty.
  CaptureSources(const std::vector<SourceOptions>& requests, const std::function<bool()>& shouldStop);
  CaptureSources(const CaptureSources&) = delete;
  CaptureSources& operator=(const CaptureSources&) = delete;
  ~CaptureSources();

  struct Stream {
    size_t source = 0;
    int index = 0;
    CodecParameters parameters;
    AVRational rate{0, 1};
    std::string language;
  };
  // The first video stream, followed by all the audio streams.
  std::vector<Stream> streams;

  // The next packet, or nothing if none arrives within 50 ms.
  std::optional<CapturedPacket> next();
  // Whether a source has ended and every queued packet has been read.
  bool haveEnded() const;
  // The error that ended a source. It is empty if the source simply reached its end.
  std::string failure() const;
  // The number of packets that were dropped because the queue was full.
  int64_t dropped() const;

 private:
  struct Shared;
  class Reader;

  std::shared_ptr<Shared> shared_;
};

}  // namespace cutty
