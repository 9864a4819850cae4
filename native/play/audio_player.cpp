#include "play/audio_player.h"

#include <thread>

#include "media/coded_failure.h"
#include "play/audio_device.h"
#include "play/playback_reader.h"

namespace cutty {
namespace {

void appendPairs(const Samples& stereo, std::vector<int16_t>& into) {
  for (int64_t index = 0; index < lengthOf(stereo); ++index) {
    for (const auto& channel : stereo)
      into.push_back(static_cast<int16_t>(std::lrint(std::clamp(channel[index] * 32'768, -32'768.0F, 32'767.0F))));
  }
}

}  // namespace

void AudioPlayer::play(const SharedTransport& board, PlayRange run, const std::string& device, Task& task) {
  using Clock = std::chrono::steady_clock;
  const std::lock_guard lock(lock_);
  Task silentTask = task.silent();
  silentTask.report(0);
  const AVRational rate{board.latest()->sound.format.sound.rate, 1};
  const int64_t block = rate.num / 50;
  AudioDevice output(device, rate.num);
  PlaybackReader reader(readers_, run, rate.num);
  Samples stereo;
  std::vector<int16_t> waiting;
  // How far to mix ahead. A change to the mix is heard this much later, and a slow block has this long to finish.
  int64_t lead = 7 * block;
  int64_t made = 0;
  int64_t written = 0;
  int64_t heard = 0;
  // When `heard` last grew.
  auto advanced = Clock::now();
  while (heard < reader.length()) {
    while (made < reader.length() && made - heard < lead) {
      const int64_t count = std::min(block, reader.length() - made);
      reader.read(*board.latest(), made, count, stereo, silentTask);
      appendPairs(stereo, waiting);
      if (made == 0) advanced = Clock::now();
      made += count;
    }
    const int64_t taken = waiting.empty() ? 0 : output.write(waiting.data(), made - written);
    waiting.erase(waiting.begin(), waiting.begin() + 2 * taken);
    written += taken;
    const int64_t queued = output.queued();
    const auto now = Clock::now();
    const std::chrono::duration<double> passed = now - advanced;
    const int64_t reached =
        queued > 0 ? written - queued : std::min<int64_t>(written, heard + std::llround(passed.count() * rate.num));
    if (reached > heard) {
      heard = reached;
      advanced = now;
    } else if (passed > std::chrono::seconds(3)) {
      throw CodedFailure(ErrorCode::soundDevice, "The sound device " + device + " has stopped.");
    }
    // A device with high latency, such as a wireless one, needs more than the usual lead to start at all.
    if (queued > 0 && waiting.empty() && made < reader.length() && passed > std::chrono::milliseconds(60))
      lead += block;
    task.report(static_cast<double>(run.after(startOfUnit(heard, rate))));
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
}

}  // namespace cutty
