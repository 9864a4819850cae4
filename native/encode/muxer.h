#pragma once

#include <map>

#include "encode/bitstream_filter.h"
#include "encode/container.h"
#include "encode/encoder.h"
#include "encode/packet_file.h"
#include "media/task.h"

namespace cutty {

struct Destination {
  // The path to write; "-" is standard output.
  std::string path;
  // The name to show in messages, since `path` is usually a temporary file.
  std::string name;
  std::string muxer;
  Options options;

  // Whether this is standard output, a named pipe, a socket or a device, which is written once and cannot seek.
  bool isPipe() const;
};

// One stream of an output file, made a little at a time so that the streams can be interleaved.
class OutputStream {
 public:
  OutputStream() = default;
  OutputStream(const OutputStream&) = delete;
  OutputStream& operator=(const OutputStream&) = delete;
  virtual ~OutputStream() = default;

  // How much has been written, as a time from the start of the output.
  virtual Flicks position() const = 0;
  // Writes a little more. Returns false once everything is written.
  virtual bool advance(Task& task) = 0;
};

// Thrown if the room reserved for an MP4's index is too small. The render then starts again.
class IndexOverflow : public Failure {
 public:
  using Failure::Failure;
};

using PacketListener = std::function<void(const AVPacket& packet, AVRational timeBase)>;

class Muxer {
 public:
  explicit Muxer(Destination destination);

  const Container& container() const { return container_; }
  AVFormatContext& context() { return *output_; }

  // Opens the encoder with the flags that this container needs, and adds its stream.
  AVStream& addStream(AVCodecContext& encoder, const Encoding& encoding);
  AVStream& addStream(const AVCodecParameters& parameters, AVRational timeBase);

  bool isFiltered(const AVStream& stream) const { return filters_.contains(&stream); }
  // Puts these streams in the given order, among the positions that they already have.
  void arrange(const std::vector<AVStream*>& streams);
  // Sets a muxer option. Flags that start with + are appended.
  void addOption(const std::string& name, const std::string& value);
  // With faststart, reserves room for an MP4's index at the front, which saves writing the whole file twice.
  void reserveIndex(int64_t packets);

  void write(const AVStream& stream, AVPacket& packet, AVRational timeBase);

  // Sends all later packets to `sink` instead of the output.
  void divertTo(PacketListener sink) { sink_ = std::move(sink); }
  // Shows each packet of the stream to `listener` before it is written.
  void listenTo(const AVStream& stream, PacketListener listener) { listeners_[&stream] = std::move(listener); }
  // Writes the header to memory only, to throw any error that the format has with its streams or options.
  void checkHeader();
  // Writes the whole file. `length` is for progress only.
  void run(std::vector<OutputStream*> streams, Flicks length, Task& task);

 private:
  struct Close {
    void operator()(AVFormatContext* output) const;
  };

  void start();
  void writeHeader();
  void writeFiltered(const AVStream& stream, AVPacket& packet, AVRational timeBase);
  void writeFromPictureStart(AVPacket& packet);
  void checkWrite(int result) const;

  const Destination destination_;
  const Container container_;
  std::map<std::string, std::string> options_;
  std::unique_ptr<AVFormatContext, Close> output_;
  std::map<int, Packet> heldPictures_;
  std::map<const AVStream*, BitstreamFilter> filters_;
  PacketListener sink_;
  std::map<const AVStream*, PacketListener> listeners_;
};

}  // namespace cutty
