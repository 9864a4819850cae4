#pragma once

#include "encode/encoder.h"
#include "media/task.h"

namespace cutty {

struct Destination {
  // Where the bytes go; "-" is standard output.
  std::string path;
  // What the user calls it, since `path` is usually a draft beside it.
  std::string name;
  std::string muxer;
  Options options;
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

class Muxer {
 public:
  explicit Muxer(Destination destination);

  // Starts the encoder as this container needs it, and returns the index of its stream.
  int addStream(AVCodecContext& encoder, const Options& options);
  void write(int stream, AVPacket& packet, AVRational timeBase);
  // Writes the whole file. `length` is for progress only.
  void run(std::vector<OutputStream*> streams, Flicks length, Task& task);

 private:
  struct Close {
    void operator()(AVFormatContext* output) const;
  };

  void start();
  void checkWrite(int result) const;

  const Destination destination_;
  std::unique_ptr<AVFormatContext, Close> output_;
};

}  // namespace cutty
