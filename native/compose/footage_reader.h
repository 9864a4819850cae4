#pragma once

#include "compose/plan.h"
#include "media/media_library.h"
#include "media/video_reader.h"

namespace cutty {

// One frame of the output: it starts at `time` and lasts `span`.
struct Moment {
  Flicks time = 0;
  Flicks span = 1;
  // Which way the next request is likely to lie.
  Direction direction = Direction::none;
  // Requests that share this number share a decoder, even when several are made for one frame of the output.
  size_t reader = 0;
};

// The time at which to look for a moment's frame. It is slightly later than the moment, since timestamps are rounded
// or, at a variable rate, jittery.
Flicks lookupTime(const StreamInfo& stream, Moment moment);

struct SourcePicture {
  SharedFrame frame;
  AVRational pixelAspect{1, 1};
  Orientation orientation;
  // When the frame is shown, in the source's time.
  Range shown;
  AVFieldOrder fieldOrder = AV_FIELD_PROGRESSIVE;
  // Set if the moment lies in the second half of the frame.
  bool late = false;
};

// Reads the frames of every source, through a few decoders that follow the positions being read.
class FootageReader {
 public:
  FootageReader(MediaLibrary& library, size_t cacheBytes) : library_(library), cache_(cacheBytes) {}

  // Call this before the requests for each output frame.
  void nextFrame();
  SourcePicture pictureOf(const PlanSource& source, Moment moment, Task& task);
  // Gets a decoder ready for a request that will come soon.
  void prepare(const PlanSource& source, Moment moment, Task& task);
  // Drops frames from the cache once they have been passed. This suits a render, which never steps back.
  void dropPastFrames() { keepsPast_ = false; }
  size_t cachedBytes() const { return cache_.bytes(); }

 private:
  struct Cursor {
    std::unique_ptr<VideoReader> reader;
    Flicks time = 0;
    int64_t lastUse = 0;
    size_t user = 0;
  };

  VideoReader& readerFor(const std::shared_ptr<const MediaFile>& file, const StreamInfo& stream, Flicks time, bool now,
                         size_t user = 0);

  MediaLibrary& library_;
  FrameCache cache_;
  std::shared_ptr<HardwareDevice> hardware_;
  std::vector<Cursor> cursors_;
  int64_t frameCount_ = 0;
  bool keepsPast_ = true;
};

}  // namespace cutty
