#pragma once

#include <map>

#include "encode/bitstream_filter.h"
#include "encode/container.h"
#include "encode/encoder.h"
#include "encode/packet_file.h"
#include "media/task.h"

namespace cutty {

struct Destination {
  // Where the bytes go; "-" is standard output.
  std::string path;
  // What the user calls it, since `path` is usually a draft beside it.
  std::string name;
  std::string muxer;
  Options options;

  // Standard output, a named pipe, a socket or a device: it is written once, from start to end.
  bool isPipe() const;
};

// One stream of an output file, made a little at a time so that the streams can be interleaved.
class OutputStream {
 public:
  OutputStream() = default;
  OutputStream(const OutputStream&) = delete;
  OutputStream& operator=(const OutputStream&) = delete;
  virtual ~OutputStream() = default;

  // How far it has come, from the start of the output.
  virtual Flicks position() const = 0;
  // False once everything is written.
  virtual bool advance(Task& task) = 0;
};

// The room left for an MP4's index proved too small.
class IndexOverflow : public Failure {
 public:
  using Failure::Failure;
};

class Muxer {
 public:
  explicit Muxer(Destination destination);

  const Container& container() const { return container_; }
  AVFormatContext& context() { return *output_; }

  // Starts the encoder as this container needs it.
  AVStream& addStream(AVCodecContext& encoder, const Encoding& encoding);
  AVStream& addStream(const AVCodecParameters& parameters, AVRational timeBase);

  bool isFiltered(const AVStream& stream) const { return filters_.contains(&stream); }
  // These streams share out among themselves the places that they have in the file, in the order given.
  void arrange(const std::vector<AVStream*>& streams);
  // Adds to the muxer's options; flags add up.
  void addOption(const std::string& name, const std::string& value);
  // Where an MP4's index is to go first, leaves room for it, which saves writing the whole file a second time.
  void reserveIndex(int64_t packets);

  void write(const AVStream& stream, AVPacket& packet, AVRational timeBase);

  // From now on packets go there, and nothing is written here.
  void divertTo(PacketFileWriter& part) { part_ = &part; }
  // Throws whatever the format has against its streams or its options, and writes nothing.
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
  PacketFileWriter* part_ = nullptr;
};

}  // namespace cutty
