#pragma once

#include <mutex>
#include <optional>
#include <vector>

#include "media/damage.h"
#include "media/disk_cache.h"
#include "media/frame_rate.h"
#include "media/input.h"
#include "media/packet_index.h"
#include "media/picture_shape.h"
#include "media/stream_selection.h"

namespace cutty {

// `other` is whatever cannot be edited: data, attachments, cover art, and streams that cannot be decoded.
enum class StreamKind { video, audio, subtitle, other };

struct VideoInfo {
  PictureShape shape;
  AVRational pixelAspect{1, 1};
  Orientation orientation;
  AVFieldOrder fieldOrder = AV_FIELD_PROGRESSIVE;
  FrameRate timing;
  // 0 if the whole file would have to be read to count the frames.
  int64_t frameCount = 0;
  bool still = false;
  // The pixel aspect in the bitstream, which the container may override; 0 if the bitstream has none.
  AVRational codedAspect{0, 1};
  // The most pictures found to be stored before a picture but shown after it.
  int reorderDepth = 0;
  // Set if an edit list skips frames in the middle of the stream.
  bool hidesFrames = false;
  // Whether the container asks players to crop the picture. The engine works on all of it.
  bool asksForCrop = false;
  // The first frame's side data, without its pixels.
  SharedFrame sideData;

  Flicks frameLength() const { return startOfUnit(1, timing.rate); }
};

struct StreamInfo {
  int index = 0;
  StreamKind kind = StreamKind::other;
  CodecParameters parameters;
  AVRational timeBase{1, 1};
  std::string language;
  std::string title;
  bool isDefault = false;
  // The stream's range in media time, where 0 is the start of the file.
  Range extent;
  // Media time minus the container's time.
  Flicks shift = 0;
  bool usesPacketIndex = false;
  VideoInfo video;
  SoundFormat sound;

  Flicks tick() const { return toFlicks(1, timeBase); }
  bool editable() const { return kind == StreamKind::video || kind == StreamKind::audio; }
};

struct Chapter {
  Flicks start = 0;
  std::string title;
};

// What probing has found out about one file. This does not change after construction, so threads share it freely.
class MediaFile {
 public:
  MediaFile(std::string path, InputOptions reading, DiskCache cache, Task& task);

  const std::string& path() const { return path_; }
  const std::string& identity() const { return identity_; }
  const InputOptions& reading() const { return reading_; }
  const std::string& container() const { return container_; }
  const std::string& demuxer() const { return demuxer_; }
  const std::vector<Chapter>& chapters() const { return chapters_; }
  const std::vector<StreamInfo>& streams() const { return streams_; }
  const std::vector<std::string>& warnings() const { return warnings_; }
  const StreamSelection& selection() const { return selection_; }
  // The timecode of the first frame; empty if the file has none.
  const std::string& timecode() const { return timecode_; }
  const DiskCache& cache() const { return cache_; }
  Flicks duration() const { return duration_; }
  DamageLog& damage() const { return damage_; }
  // Throws when the file has no such stream, as after it was replaced by another.
  const StreamInfo& stream(int index, StreamKind kind) const;

  Input open() const;
  // The packet index. It is built on first use, since a file's sound may need it while its picture does not.
  const PacketIndex& packetIndex(Task& task) const;

 private:
  void listStreams(AVFormatContext& input);
  void measureStreams(AVFormatContext& input, Task& task);
  void placeOrigin();

  std::string path_;
  InputOptions reading_;
  std::string identity_;
  DiskCache cache_;
  Probing probing_ = Probing::usual;
  std::string container_;
  std::string demuxer_;
  std::string timecode_;
  StreamSelection selection_;
  std::vector<Chapter> chapters_;
  std::vector<StreamInfo> streams_;
  std::vector<int> scannedStreams_;
  std::vector<std::string> warnings_;
  Flicks duration_ = 0;
  mutable DamageLog damage_;

  // Guards `packetIndex_`, and is held while it is built so that it is built once.
  mutable std::mutex packetIndexLock_;
  mutable std::optional<PacketIndex> packetIndex_;
};

}  // namespace cutty
