#pragma once

#include "media/media_file.h"

namespace cutty {

// The packets of one stream, stamped in flicks of media time, whatever the container. `file` must outlive it.
class PacketReader {
 public:
  PacketReader(const MediaFile& file, const StreamInfo& stream, Task& task);

  // The next packet read is then a keyframe at or before `time`, or else the stream's first packet.
  void seek(Flicks time);
  // Null at the end.
  Packet read();
  // As `read`, but two fields that are stored apart come as one packet.
  Packet readPicture();
  // The times of all keyframes. Only for a new reader.
  std::vector<Flicks> keyframes(Task& task);
  // The start of every frame that is on screen during `range`, in order.
  std::vector<Flicks> frameTimes(Range range, Task& task);
  // Whether the last seek went to the very beginning.
  bool rewound() const { return rewound_; }
  // Roughly where a seek to `time` would land, without moving.
  Flicks keyframeBefore(Flicks time) const;

 private:
  void rewind();
  Packet demux();
  std::vector<Flicks> indexedKeyframes(Task& task);
  bool seekByContainerIndex(Flicks time);
  bool seekByPacketIndex(Flicks time);
  bool seekBefore(size_t target, size_t aim);
  std::optional<size_t> recognise(const AVPacket& packet) const;
  std::optional<size_t> keyEntryBefore(Flicks time) const;
  void stamp(AVPacket& packet);

  const MediaFile& file_;
  const StreamInfo& stream_;
  Input input_;
  bool unread_ = true;
  bool rewound_ = true;
  Packet waiting_;
  int64_t lastPosition_ = -1;

  // Only with a table of contents.
  const std::vector<IndexEntry>* entries_ = nullptr;
  std::vector<size_t> keyEntries_;
  // The first entry at each byte position, by position.
  std::vector<size_t> seekPoints_;
  size_t nextEntry_ = 0;
};

}  // namespace cutty
