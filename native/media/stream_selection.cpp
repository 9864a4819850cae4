#include "media/stream_selection.h"

#include "media/dvd.h"
#include "media/input.h"
#include "media/language.h"

namespace cutty {

StreamSelection::StreamSelection(const MediaName& name, const AVFormatContext& input) {
  chooseProgram(name, input);
  chooseStream(name, "audio", AVMEDIA_TYPE_AUDIO, input);
  chooseStream(name, "subtitle", AVMEDIA_TYPE_SUBTITLE, input);
  if (isDisc(name.file)) listTitles(name);
}

void StreamSelection::chooseProgram(const MediaName& name, const AVFormatContext& input) {
  const auto streamsIn = [](const AVProgram* program) {
    return std::span(program->stream_index, program->nb_stream_indexes);
  };
  std::vector<const AVProgram*> programs(input.programs, input.programs + input.nb_programs);
  std::erase_if(programs, [&](auto* program) { return streamsIn(program).empty(); });
  const std::string wanted = name["program"];
  if (programs.size() < 2 && wanted.empty()) return;

  std::string numbers;
  for (const AVProgram* program : programs) {
    numbers += (numbers.empty() ? "" : ", ") + std::to_string(program->id);
    std::string& line = choices.emplace_back("--program " + std::to_string(program->id) + "  " +
                                             tagOf(program->metadata, "service_name"));
    for (const unsigned index : streamsIn(program))
      line.append(line.ends_with(' ') ? "" : ", ").append(avcodec_get_name(input.streams[index]->codecpar->codec_id));
  }
  auto chosen = std::find_if(programs.begin(), programs.end(), [&](auto* program) {
    const auto own = streamsIn(program);
    return wanted.empty() ? std::any_of(own.begin(), own.end(),
                                        [&](unsigned index) { return input.streams[index]->codecpar->width > 0; })
                          : std::to_string(program->id) == wanted;
  });
  if (chosen == programs.end() && !wanted.empty())
    throw Failure(name.file + " has no program " + wanted + "; it has " + (numbers.empty() ? "none" : numbers) + ".");
  if (chosen == programs.end()) chosen = programs.begin();
  if (wanted.empty())
    warnings.push_back("of its programs " + numbers + ", number " + std::to_string((*chosen)->id) +
                       " is used; --program chooses another.");
  for (const AVStream* stream : streamsOf(input)) leftOut.insert(stream->index);
  for (const unsigned index : streamsIn(*chosen)) leftOut.erase(static_cast<int>(index));
}

void StreamSelection::chooseStream(const MediaName& name, const std::string& key, AVMediaType type,
                                   const AVFormatContext& input) {
  if (!name.choices.contains(key)) return;
  std::vector<const AVStream*> streams;
  for (const AVStream* stream : streamsOf(input)) {
    if (stream->codecpar->codec_type == type && !leftOut.contains(stream->index)) streams.push_back(stream);
  }
  // A program stream's streams are listed as they are found, but players number them by their ids.
  if (formatIs(input, {"mpeg"}))
    std::sort(streams.begin(), streams.end(), [](auto* a, auto* b) { return (a->id & 31) < (b->id & 31); });
  bool isFound = name[key] == "none";
  std::string present;
  for (size_t place = 0; place < streams.size(); ++place) {
    const std::string language = tagOf(streams[place]->metadata, "language");
    const bool isIt =
        !isFound && (name[key] == std::to_string(place + 1) || threeLetterLanguage(name[key]) == language);
    present.append(place > 0 ? ", " : "")
        .append(std::to_string(place + 1))
        .append(language.empty() ? "" : " (" + language + ")");
    isFound = isFound || isIt;
    if (!isIt) leftOut.insert(streams[place]->index);
  }
  if (!isFound)
    throw Failure(name.file + " has no " + key + " stream " + name[key] + "; it has " +
                  (present.empty() ? "none" : present) + ".");
}

void StreamSelection::listTitles(const MediaName& name) {
  const DvdTitle chosen = chooseTitle(name.file, name["title"]);
  if (chosen.chapters.size() > 1) chapters = chosen.chapters;
  if (chosen.hasAngles)
    warnings.emplace_back("its title has several angles, which are mingled where the disc interleaves them.");
  const std::vector<DvdTitle> titles = titlesOfDisc(name.file);
  if (titles.size() < 2) return;
  for (const DvdTitle& title : titles) {
    const int64_t seconds = (title.length + kSecond / 2) / kSecond;
    choices.push_back("--title " + std::to_string(title.number) + "  " + std::to_string(seconds / 60) + ":" +
                      std::to_string(100 + seconds % 60).substr(1) + ", " + std::to_string(title.chapters.size()) +
                      (title.chapters.size() == 1 ? " chapter" : " chapters"));
  }
  if (!name.choices.contains("title"))
    warnings.push_back("of its " + std::to_string(titles.size()) + " titles the longest, number " +
                       std::to_string(chosen.number) + ", is used; --title chooses another.");
}

}  // namespace cutty
