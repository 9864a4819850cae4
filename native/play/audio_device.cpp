#include "play/audio_device.h"

#include "media/coded_failure.h"
#include "media/shared_library.h"

#ifdef CUTTY_WITH_ALSA
#include <alsa/asoundlib.h>

namespace cutty {
namespace {

struct Alsa {
  static const Alsa& get() {
    static const Alsa loaded;
    return loaded;
  }

  const SharedLibrary library{"libasound.so.2"};
  CUTTY_IMPORT(snd_lib_error_set_handler);
  CUTTY_IMPORT(snd_strerror);
  CUTTY_IMPORT(snd_pcm_open);
  CUTTY_IMPORT(snd_pcm_close);
  CUTTY_IMPORT(snd_pcm_set_params);
  CUTTY_IMPORT(snd_pcm_writei);
  CUTTY_IMPORT(snd_pcm_recover);
  CUTTY_IMPORT(snd_pcm_state);
  CUTTY_IMPORT(snd_pcm_start);
  CUTTY_IMPORT(snd_pcm_delay);
};

void keepQuiet(const char* /*file*/, int /*line*/, const char* /*function*/, int /*error*/, const char* /*format*/,
               ...) {}

}  // namespace

struct AudioDevice::Device {
  const Alsa& alsa = Alsa::get();
  std::string name;
  std::unique_ptr<snd_pcm_t, decltype(&::snd_pcm_close)> pcm{nullptr, alsa.snd_pcm_close};

  void expect(long result, const std::string& action) const {
    if (result >= 0) return;
    const bool absent = result == -ENOENT || result == -ENODEV;
    throw CodedFailure(absent ? ErrorCode::noSoundDevice : ErrorCode::soundDevice,
                       action + " the sound device " + name + ": " +
                           (absent ? "it is not there" : alsa.snd_strerror(static_cast<int>(result))) + ".");
  }
};

AudioDevice::AudioDevice(const std::string& device, int rate) : device_(std::make_unique<Device>()) {
  constexpr unsigned kBufferMicroseconds = 200'000;
  const Alsa& alsa = device_->alsa;
  device_->name = device;
  alsa.snd_lib_error_set_handler(keepQuiet);
  snd_pcm_t* pcm = nullptr;
  device_->expect(alsa.snd_pcm_open(&pcm, device.c_str(), SND_PCM_STREAM_PLAYBACK, SND_PCM_NONBLOCK), "Cannot open");
  device_->pcm.reset(pcm);
  device_->expect(
      alsa.snd_pcm_set_params(pcm, SND_PCM_FORMAT_S16, SND_PCM_ACCESS_RW_INTERLEAVED, 2, rate, 1, kBufferMicroseconds),
      "Cannot play 16-bit stereo at " + std::to_string(rate) + " Hz on");
}

int64_t AudioDevice::write(const int16_t* samples, int64_t pairs) {
  const Alsa& alsa = device_->alsa;
  snd_pcm_t* pcm = device_->pcm.get();
  snd_pcm_sframes_t taken = alsa.snd_pcm_writei(pcm, samples, pairs);
  // After an underrun or a suspend, the device must be made ready again.
  if (taken < 0 && taken != -EAGAIN) {
    device_->expect(alsa.snd_pcm_recover(pcm, static_cast<int>(taken), 1), "Lost");
    taken = alsa.snd_pcm_writei(pcm, samples, pairs);
  }
  // Start the device by hand, or it would wait for a full buffer. Started while empty, it would underrun at once.
  if (taken > 0 && alsa.snd_pcm_state(pcm) == SND_PCM_STATE_PREPARED) alsa.snd_pcm_start(pcm);
  return std::max<int64_t>(taken, 0);
}

int64_t AudioDevice::queued() {
  const Alsa& alsa = device_->alsa;
  snd_pcm_t* pcm = device_->pcm.get();
  snd_pcm_sframes_t delay = 0;
  return alsa.snd_pcm_delay(pcm, &delay) < 0 ? 0 : std::max<int64_t>(delay, 0);
}

#else

namespace cutty {

struct AudioDevice::Device {};

AudioDevice::AudioDevice(const std::string& /*device*/, int /*rate*/) {
  throw CodedFailure(ErrorCode::soundDevice, builtWithout("sound output", "libasound2-dev").what());
}
int64_t AudioDevice::write(const int16_t* /*samples*/, int64_t /*pairs*/) { return 0; }
int64_t AudioDevice::queued() { return 0; }

#endif

AudioDevice::~AudioDevice() = default;

}  // namespace cutty
