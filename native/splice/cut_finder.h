#pragma once

#include "splice/coded_picture_reader.h"

namespace cutty {

// Finds where copying a stream can start and stop, reading only near those places. `file` must outlive the finder. A
// range runs from the frame on screen at `first` to the frame on screen at `last`.
class CutFinder {
 public:
  CutFinder(const MediaFile& file, const StreamInfo& stream, Task& task);

  // The longest run that can be copied inside the range.
  std::optional<CopyRun> runWithin(Flicks first, Flicks last);
  // The shortest run that covers the range, or as much of the range as can be copied.
  std::optional<CopyRun> runAround(Flicks first, Flicks last);

  // The largest reorder depth seen so far.
  int reorderDepth() const { return depth_; }

 private:
  std::vector<Flicks> timesAround(Flicks time);
  Flicks frameAt(Flicks time);
  std::optional<CopyRun> findStart(Flicks from, Flicks to);
  bool findEnd(CopyRun& run, Flicks last, bool beyond);
  bool restartsCleanly(const CopyRun& run);
  bool lastPictureIsWhole(Flicks time);

  const MediaFile& file_;
  const StreamInfo& stream_;
  Task task_;
  CodedPictureReader pictures_;
  int depth_;
  int failedRestarts_ = 0;
  bool sawEnd_ = false;
};

// Each range of media time, widened until it can be copied without encoding.
std::vector<Range> copyableAround(const MediaFile& file, const StreamInfo& stream, const std::vector<Range>& ranges,
                                  Task& task);

}  // namespace cutty
