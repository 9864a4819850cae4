#include "render/finishing.h"

extern "C" {
#include <libavutil/avstring.h>
}

#include <cstring>

#include "media/av_versions.h"
#include "media/language.h"

namespace cutty {
namespace {

std::vector<AVStream*> streamsOfType(const AVFormatContext& file, AVMediaType type) {
  std::vector<AVStream*> streams;
  std::ranges::copy_if(streamsOf(file), std::back_inserter(streams), [&](const AVStream* stream) {
    return stream->codecpar->codec_type == type && (stream->disposition & AV_DISPOSITION_ATTACHED_PIC) == 0;
  });
  return streams;
}

std::string streamNameOf(const StreamLabel& label) {
  return av_get_media_type_string(label.type) + std::to_string(label.index + 1);
}

// An empty value removes the tag.
void setOrRemoveTag(AVDictionary*& tags, const std::string& name, const std::string& value) {
  av_dict_set(&tags, name.c_str(), value.empty() ? nullptr : value.c_str(), 0);
}

void labelStream(const RenderRun& run, const StreamLabel& label) {
  const std::vector<AVStream*> streams = streamsOfType(run.muxer.context(), label.type);
  if (label.index < 0 || label.index >= std::ssize(streams)) {
    throw Failure("There is no stream " + streamNameOf(label) + " in " + run.job.destination.name + ", which has " +
                  (streams.empty() ? "none" : std::to_string(streams.size())) + " of that kind.");
  }
  AVStream& stream = *streams[label.index];
  if (label.title) {
    setOrRemoveTag(stream.metadata, "title", *label.title);
    // Many players show the name of an MP4 track's handler as its title.
    if (run.muxer.container().isMp4()) setOrRemoveTag(stream.metadata, "handler_name", *label.title);
  }
  if (label.language) {
    const std::string code = threeLetterLanguage(*label.language);
    if (code.size() == 2) throw Failure("The language " + code + " is unknown; give its code of three letters.");
    setOrRemoveTag(stream.metadata, "language", code);
  }
  if (!label.isDefault) return;
  for (AVStream* other : streams) other->disposition &= ~AV_DISPOSITION_DEFAULT;
  stream.disposition |= AV_DISPOSITION_DEFAULT;
}

// Turns the display matrix further. With it, a stored point (x, y) is shown at (a·x + c·y + tx, b·x + d·y + ty).
void turnClockwise(AVStream& stream, int quarterTurns) {
  constexpr int32_t kOne = 1 << 16;
  std::array<int32_t, 9> matrix{kOne, 0, 0, 0, kOne, 0, 0, 0, 1 << 30};
  const auto before = sideDataOf(stream, AV_PKT_DATA_DISPLAYMATRIX);
  if (before.size() >= sizeof matrix) std::memcpy(matrix.data(), before.data(), sizeof matrix);
  auto& [a, b, u, c, d, v, tx, ty, w] = matrix;
  const auto negated = [](int32_t value) { return static_cast<int32_t>(-int64_t{value}); };
  for (int turn = 0; turn < quarterTurns; ++turn) {
    a = negated(std::exchange(b, a));
    c = negated(std::exchange(d, c));
  }
  // The translation brings the picture's corner back to the origin, as cameras write it.
  const auto shift = [&](int64_t alongWidth, int64_t alongHeight) {
    return static_cast<int32_t>(-std::min<int64_t>(0, alongWidth * stream.codecpar->width) -
                                std::min<int64_t>(0, alongHeight * stream.codecpar->height));
  };
  tx = shift(a, c);
  ty = shift(b, d);
  addSideData(stream, AV_PKT_DATA_DISPLAYMATRIX, {reinterpret_cast<const uint8_t*>(matrix.data()), sizeof matrix});
}

bool holdsTag(const AVDictionary* tags, std::string name, const std::string& value) {
  std::string found = tagOf(tags, name.c_str());
  // Matroska writes the spaces in a name as underscores.
  std::ranges::replace(name, ' ', '_');
  if (found.empty()) found = tagOf(tags, name.c_str());
  const bool isReworded = av_match_name(name.c_str(), "creation_time,location") != 0;
  return isReworded ? !found.empty() : found == value;
}

bool isOnlyDefault(const std::vector<AVStream*>& streams, const AVStream* chosen) {
  return std::ranges::all_of(streams, [&](const AVStream* stream) {
    return ((stream->disposition & AV_DISPOSITION_DEFAULT) != 0) == (stream == chosen);
  });
}

}  // namespace

void applyFinishing(const RenderRun& run) {
  const Finishing& asked = run.job.finishing;
  const Container& container = run.muxer.container();
  AVFormatContext& file = run.muxer.context();
  for (const auto& [name, value] : asked.tags) {
    setOrRemoveTag(file.metadata, name, value);
    if (!container.isOgg()) continue;
    // Ogg keeps the file's tags in its streams, where a tag from the source would win.
    for (AVStream* stream : streamsOf(file)) setOrRemoveTag(stream->metadata, name, "");
  }
  for (const StreamLabel& label : asked.streams) labelStream(run, label);
  if (asked.quarterTurns == 0) return;
  if (!container.isMp4())
    throw Failure("The picture cannot be rotated, since " + container.name() +
                  " has no place for a rotation; write an MP4 or MOV file.");
  for (AVStream* stream : streamsOfType(file, AVMEDIA_TYPE_VIDEO)) turnClockwise(*stream, asked.quarterTurns);
}

std::vector<std::string> finishingMissingFrom(const RenderRun& run, const AVFormatContext* written) {
  std::vector<std::string> missing;
  for (const auto& tag : run.job.finishing.tags) {
    const auto isIn = [&](const auto* holder) { return holdsTag(holder->metadata, tag.first, tag.second); };
    const bool isKept = written != nullptr && (isIn(written) || std::ranges::any_of(streamsOf(*written), isIn));
    if (!isKept && !tag.second.empty()) missing.push_back(tag.first);
  }
  for (const StreamLabel& label : run.job.finishing.streams) {
    const auto streams = written != nullptr ? streamsOfType(*written, label.type) : std::vector<AVStream*>();
    const AVStream* stream = label.index < std::ssize(streams) ? streams[label.index] : nullptr;
    const auto holds = [&](const char* name, const std::string& value) {
      return value.empty() || (stream != nullptr && tagOf(stream->metadata, name) == value);
    };
    if (label.title && !holds("title", *label.title) && !holds("handler_name", *label.title))
      missing.push_back("the title of " + streamNameOf(label));
    // Some formats write a language's other code, such as ger for deu.
    const bool hasLanguage = stream != nullptr && !isOneOf(tagOf(stream->metadata, "language"), {"", "und"});
    if (!isOneOf(label.language.value_or(""), {"", "und"}) && !hasLanguage)
      missing.push_back("the language of " + streamNameOf(label));
    const bool hasRivals = streamsOfType(run.muxer.context(), label.type).size() > 1;
    if (label.isDefault && hasRivals && (stream == nullptr || !isOnlyDefault(streams, stream)))
      missing.push_back("the default flag of " + streamNameOf(label));
  }
  return missing;
}

}  // namespace cutty
