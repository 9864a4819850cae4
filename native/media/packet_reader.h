#pragma once

#include "media/media_file.h"

namespace cutty {

// Reads the packets of one stream from any container, stamped in flicks of media time. `file` must outlive the reader.
class PacketReader {
 public:
  PacketReader(const MediaFile& file, const StreamInfo& stream, Task& task);

  // Seeks to a keyframe at or before `time`, or else to the stream's first packet.
  void seek(Flicks time);
  // Returns null at the end of the stream.
  Packet read();
  // Like `read`, but two fields that are stored separately come as one packet.
  Packet readPicture();
  // The times of all keyframes. Call this only on a new reader.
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

  // These members are used only with a packet index.
  const std::vector<IndexEntry>* entries_ = nullptr;
  std::vector<size_t> keyEntries_;
  // The first entry at each byte position, sorted by position.
  std::vector<size_t> seekPoints_;
  size_t nextEntry_ = 0;
};

}  // namespace cutty
