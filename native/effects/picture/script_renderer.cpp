#include "effects/picture/script_renderer.h"

#include <charconv>

namespace cutty {

std::vector<ScriptRenderer::Event> ScriptRenderer::eventsAt(const std::string& cues, int64_t milliseconds) {
  std::vector<Event> events;
  const char* const end = cues.data() + cues.size();
  for (const char* at = cues.data(); at < end;) {
    const char* const lineEnd = cues.data() + std::min(cues.find('\n', at - cues.data()), cues.size());
    std::array<int64_t, 4> times{};
    for (int64_t& time : times) at = std::min(std::from_chars(at, lineEnd, time).ptr + 1, lineEnd);
    if (times[0] <= milliseconds && milliseconds < times[1]) events.push_back({times[2], times[3], {at, lineEnd}});
    at = lineEnd + 1;
  }
  return events;
}

PlacedPicture ScriptRenderer::draw(const std::string& header, const std::string& cues, int64_t milliseconds,
                                   Rectangle video, Rectangle page) {
  const Libass& api = typesetter_.api;
  std::vector<Event> events = eventsAt(cues, milliseconds);
  // libass remembers where it has stacked a track's events. With a new track for each set of them, a frame is the same
  // after a jump as in playing.
  const bool isNew = !track_ || events != events_ || header != header_ || page != page_;
  if (isNew) {
    track_ = typesetter_.trackOf(header);
    for (const auto& [start, end, fields] : events)
      api.ass_process_chunk(track_.get(), fields.c_str(), static_cast<int>(fields.size()), start, end - start);
    header_ = header;
    events_ = std::move(events);
    page_ = page;
  }
  api.ass_set_storage_size(typesetter_.renderer.get(), video.width, video.height);
  api.ass_set_frame_size(typesetter_.renderer.get(), page.width, page.height);
  int change = 0;
  const AssImage* images = api.ass_render_frame(typesetter_.renderer.get(), track_.get(), milliseconds, &change);
  if (!isNew && change == 0) return picture_;

  const Area area = areaOf(images);
  if (area.empty()) return picture_ = {};
  const auto [canvas, bounds] = canvasAround(area, pool_);
  for (const AssImage* image = images; image != nullptr; image = image->next) drawGlyphs(*image, canvas, bounds);
  return picture_ = canvas;
}

}  // namespace cutty
