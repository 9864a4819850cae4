#include "media/av.h"

#include <array>
#include <cstdio>
#include <utility>

#include "media/coded_failure.h"

namespace cutty {
namespace {

// FFmpeg's log callback takes no context, so its last error waits here for the thread that caused it.
std::string& lastLoggedError() {
  thread_local std::string line;
  return line;
}

// Whether a log message means real damage. Starting in an open GOP causes harmless messages about references, and so do
// some cameras' SEI. Decoders tell these apart only in the text of their log.
bool reportsDamage(int level, std::string_view text) {
  const std::initializer_list<std::string_view> harmless{"mmco",       "eference",   "ref with POC",
                                                         "co located", "short term", "SEI"};
  if (level > AV_LOG_ERROR)
    return text.starts_with("concealing") || text.starts_with("Error parsing NAL") ||
           text.starts_with("Skipping invalid");
  return std::ranges::none_of(harmless,
                              [&](std::string_view word) { return text.find(word) != std::string_view::npos; });
}

void logCallback(void* source, int level, const char* format, va_list arguments) {
  if (level <= AV_LOG_INFO && source != nullptr && *static_cast<const AVClass**>(source) == avcodec_get_class()) {
    auto* watch = static_cast<DecoderErrorFlag*>(static_cast<AVCodecContext*>(source)->opaque);
    if (watch != nullptr && reportsDamage(level, format)) watch->damaged = true;
  }
  // A wrong name or value in x264-params and the like is reported only as a warning, so those are kept too.
  const std::string_view text = level == AV_LOG_WARNING ? format : "";
  if (level > AV_LOG_ERROR && !text.starts_with("Error parsing option") && !text.starts_with("Unknown option") &&
      !text.starts_with("Invalid value for"))
    return;
  std::array<char, 300> buffer{};
  if (std::vsnprintf(buffer.data(), buffer.size(), format, arguments) <= 0) return;
  std::string line(buffer.data());
  line.erase(line.find_last_not_of(" .\n") + 1);
  if (!line.empty()) lastLoggedError() = line;
}

}  // namespace

std::string Dictionary::firstKey() const {
  const AVDictionaryEntry* entry = av_dict_get(entries_, "", nullptr, AV_DICT_IGNORE_SUFFIX);
  return entry != nullptr ? entry->key : "";
}

ChannelLayout::ChannelLayout(const AVChannelLayout& layout) {
  if (layout.order == AV_CHANNEL_ORDER_NATIVE) {
    av_channel_layout_copy(&layout_, &layout);
  } else {
    av_channel_layout_default(&layout_, layout.nb_channels);
  }
}

ChannelLayout::ChannelLayout(const std::string& description) {
  check(av_channel_layout_from_string(&layout_, description.c_str()), "Unknown channel layout " + description);
}

ChannelLayout& ChannelLayout::operator=(const ChannelLayout& other) {
  if (this != &other) av_channel_layout_copy(&layout_, &other.layout_);
  return *this;
}

std::string ChannelLayout::describe() const {
  std::array<char, 512> name{};
  av_channel_layout_describe(&layout_, name.data(), name.size());
  return name.data();
}

std::string ChannelLayout::nameOf(int channel) const {
  if (layout_.order != AV_CHANNEL_ORDER_NATIVE) return std::to_string(channel + 1);
  std::array<char, 32> name{};
  av_channel_name(name.data(), name.size(), av_channel_layout_channel_from_index(&layout_, channel));
  return name.data();
}

void captureLog() { av_log_set_callback(logCallback); }

void clearLoggedError() { lastLoggedError().clear(); }

bool errorWasLogged() { return !lastLoggedError().empty(); }

std::string explain(int error) {
  std::string logged = std::exchange(lastLoggedError(), {});
  const bool vague = error == AVERROR(EINVAL) || error == AVERROR_INVALIDDATA || error == AVERROR_EXTERNAL ||
                     error == AVERROR(EPERM) || error == AVERROR(ERANGE) || error == AVERROR_EXPERIMENTAL ||
                     error == AVERROR_OPTION_NOT_FOUND;
  if (vague && !logged.empty()) return logged;
  std::array<char, AV_ERROR_MAX_STRING_SIZE> text{};
  av_strerror(error, text.data(), text.size());
  return text.data();
}

int check(int result, const std::string& action) {
  if (result < 0) throw CodedFailure(errorCodeOf(result), action + ": " + explain(result) + ".");
  return result;
}

CodecParameters copyParameters(const AVCodecParameters& parameters) {
  CodecParameters copy(allocated(avcodec_parameters_alloc()));
  if (avcodec_parameters_copy(copy.get(), &parameters) < 0) throw std::bad_alloc();
  return copy;
}

Resampler makeResampler(const SoundFormat& from, const SoundFormat& to) {
  Resampler resampler(allocated(swr_alloc()));
  av_opt_set_chlayout(resampler.get(), "in_chlayout", from.layout.get(), 0);
  av_opt_set_chlayout(resampler.get(), "out_chlayout", to.layout.get(), 0);
  av_opt_set_int(resampler.get(), "in_sample_rate", from.rate, 0);
  av_opt_set_int(resampler.get(), "out_sample_rate", to.rate, 0);
  av_opt_set_sample_fmt(resampler.get(), "in_sample_fmt", from.samples, 0);
  av_opt_set_sample_fmt(resampler.get(), "out_sample_fmt", to.samples, 0);
  check(swr_init(resampler.get()), "Cannot convert " + from.layout.describe() + " sound to " + to.layout.describe());
  return resampler;
}

std::string tagOf(const AVDictionary* tags, const char* name) {
  const AVDictionaryEntry* entry = av_dict_get(tags, name, nullptr, 0);
  return entry != nullptr ? entry->value : "";
}

void setExtradata(AVCodecParameters& parameters, std::span<const uint8_t> bytes) {
  auto* copy = static_cast<uint8_t*>(allocated(av_mallocz(bytes.size() + AV_INPUT_BUFFER_PADDING_SIZE)));
  std::copy(bytes.begin(), bytes.end(), copy);
  av_free(std::exchange(parameters.extradata, copy));
  parameters.extradata_size = static_cast<int>(bytes.size());
}

}  // namespace cutty
