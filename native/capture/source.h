#pragma once

#include <functional>
#include <optional>

#include "media/av.h"
#include "media/flicks.h"

namespace cutty {

struct SourceWish {
  // What the user calls it.
  std::string name;
  // FFmpeg's device or demuxer; empty where the stream is to tell.
  std::string format;
  std::string url;
  Options options;
  // Of a transport stream; empty for the first.
  std::string program;
  // It gives its packets as fast as it is asked, so it is held to real time.
  bool isPaced = false;
};

struct CapturedPacket {
  size_t source = 0;
  // Stamped in flicks from the start of the capture.
  Packet packet;
};

// Reads devices and streams, each on a thread of its own, onto one clock.
class CaptureSources {
 public:
  // Returns once all are open, or empty-handed once `isGivenUp` says so.
  CaptureSources(const std::vector<SourceWish>& wishes, const std::function<bool()>& isGivenUp);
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
  // The first picture comes first, then all the sound.
  std::vector<Stream> streams;

  // Nothing where none has come for a moment.
  std::optional<CapturedPacket> next();
  // One has ended, and all that it gave is taken.
  bool haveEnded() const;
  // Why, if not by reaching its end.
  std::string fault() const;
  // Packets that were not taken in time.
  int64_t dropped() const;

 private:
  struct Shared;
  class Reader;

  std::shared_ptr<Shared> shared_;
};

}  // namespace cutty
