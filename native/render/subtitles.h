#pragma once

#include "render/outputs.h"

namespace cutty {

// Writes packets that were made beforehand. They are stamped in flicks.
class PrebuiltStream : public OutputStream {
 public:
  PrebuiltStream(Muxer& muxer, const AVStream& stream, std::vector<Packet> packets)
      : muxer_(muxer), stream_(stream), packets_(std::move(packets)) {}

  Flicks position() const override { return next_ < packets_.size() ? packets_[next_]->pts : 0; }
  bool advance(Task& /*task*/) override {
    if (next_ < packets_.size()) muxer_.write(stream_, *packets_[next_++], kFlickBase);
    return next_ < packets_.size();
  }

 private:
  Muxer& muxer_;
  const AVStream& stream_;
  std::vector<Packet> packets_;
  size_t next_ = 0;
};

// Makes a stream of the project's own subtitles.
std::unique_ptr<Output> subtitleOutput(const RenderRun& run, const SubtitleJob& job);

// The subtitle streams of the files on the bottom track, cut as its clips are. The first streams of all the files make
// one output, the second streams another.
std::vector<std::unique_ptr<Output>> subtitleOutputs(const RenderRun& run, const Plan& plan);

}  // namespace cutty
