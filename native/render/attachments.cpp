#include "render/attachments.h"

extern "C" {
#include <libavutil/avstring.h>
#include <libavutil/base64.h>
}

#include <filesystem>
#include <fstream>

#include "media/input.h"
#include "render/subtitles.h"
#include "splice/bits.h"

namespace cutty {
namespace {

// FFmpeg cannot read a Matroska file with a larger attachment.
constexpr uintmax_t kMaxAttachmentBytes = 256'000'000;

bool holdsAttachments(const Container& container) { return container.name() == "matroska"; }

// FFmpeg would give a fragmented MP4 an empty track for its cover.
bool isFragmented(const RenderRun& run) { return run.muxer.container().isMp4() && run.job.destination.isPipe(); }

std::string mimeTypeOf(const std::string& name) {
  for (const auto& [extensions, type] : {std::pair{"jpg,jpeg", "image/jpeg"},
                                         {"png", "image/png"},
                                         {"ttf", "font/ttf"},
                                         {"otf", "font/otf"},
                                         {"ttc", "font/collection"},
                                         {"txt,md,srt,ass,vtt,csv", "text/plain"},
                                         {"pdf", "application/pdf"},
                                         {"xml", "application/xml"},
                                         {"json,cutty,otio", "application/json"}}) {
    if (av_match_ext(name.c_str(), extensions) != 0) return type;
  }
  return "application/octet-stream";
}

Bytes contentsOfAttachment(const std::string& path) {
  std::error_code error;
  const uintmax_t size = std::filesystem::file_size(path, error);
  if (error) throw Failure("Cannot read " + path + ": " + error.message() + ".");
  if (size == 0) throw Failure("Cannot attach " + path + ": it is empty.");
  if (size > kMaxAttachmentBytes) throw Failure("Cannot attach " + path + ": it is larger than 256 MB.");
  Bytes bytes(size);
  if (!std::ifstream(path, std::ios::binary).read(reinterpret_cast<char*>(bytes.data()), std::ssize(bytes)))
    check(AVERROR(errno != 0 ? errno : EIO), "Cannot read " + path);
  return bytes;
}

Packet packetHolding(ByteSpan bytes) {
  Packet packet = makePacket();
  if (av_new_packet(packet.get(), static_cast<int>(bytes.size())) < 0) throw std::bad_alloc();
  std::ranges::copy(bytes, packet->data);
  packet->pts = packet->dts = 0;
  packet->flags = AV_PKT_FLAG_KEY;
  return packet;
}

// Decodes the image, to learn its size and to refuse a damaged one.
CodecParameters describeCover(const std::string& path, ByteSpan image) {
  const std::string_view start(reinterpret_cast<const char*>(image.data()), image.size());
  const bool isPng = start.starts_with("\x89PNG");
  if (!isPng && !start.starts_with("\xff\xd8\xff"))
    throw Failure("The cover " + path + " is not a JPEG or PNG image; make one with cutty frame.");
  CodecParameters parameters(allocated(avcodec_parameters_alloc()));
  parameters->codec_type = AVMEDIA_TYPE_VIDEO;
  parameters->codec_id = isPng ? AV_CODEC_ID_PNG : AV_CODEC_ID_MJPEG;
  const Codec decoder = openDecoder(*parameters, 1);
  const Frame frame = makeFrame();
  if (avcodec_send_packet(decoder.get(), packetHolding(image).get()) < 0 ||
      avcodec_receive_frame(decoder.get(), frame.get()) < 0)
    throw Failure("The cover " + path + " is damaged.");
  parameters->width = frame->width;
  parameters->height = frame->height;
  parameters->format = frame->format;
  return parameters;
}

AVStream& attachFile(Muxer& muxer, const std::string& name, ByteSpan bytes) {
  const CodecParameters parameters(allocated(avcodec_parameters_alloc()));
  parameters->codec_type = AVMEDIA_TYPE_ATTACHMENT;
  AVStream& stream = muxer.addStream(*parameters, {1, 90'000});
  setExtradata(*stream.codecpar, bytes);
  av_dict_set(&stream.metadata, "filename", name.c_str(), 0);
  av_dict_set(&stream.metadata, "mimetype", mimeTypeOf(name).c_str(), 0);
  return stream;
}

std::string coverNameFor(const AVCodecParameters& image) {
  return image.codec_id == AV_CODEC_ID_PNG ? "cover.png" : "cover.jpg";
}

// Ogg keeps a cover in a comment, as FLAC's PICTURE block in Base64.
std::string pictureCommentOf(const AVCodecParameters& parameters, ByteSpan image) {
  constexpr size_t kFrontCover = 3;
  Bytes block;
  const auto put = [&](std::initializer_list<size_t> numbers) {
    for (const size_t number : numbers) {
      for (const int shift : {24, 16, 8, 0}) block.push_back(static_cast<uint8_t>(number >> shift));
    }
  };
  const std::string type = mimeTypeOf(coverNameFor(parameters));
  put({kFrontCover, type.size()});
  block.insert(block.end(), type.begin(), type.end());
  // The description's length, the size, the bits of a pixel, the palette's size, and the image's length.
  put({0, static_cast<size_t>(parameters.width), static_cast<size_t>(parameters.height), 24, 0, image.size()});
  block.insert(block.end(), image.begin(), image.end());
  std::string text(AV_BASE64_SIZE(block.size()), '\0');
  return textOf(
      av_base64_encode(text.data(), static_cast<int>(text.size()), block.data(), static_cast<int>(block.size())));
}

// Returns false if the format has no place for a cover.
bool addCover(const RenderRun& run, const AVCodecParameters& parameters, ByteSpan image, const AVDictionary* tags,
              std::vector<std::unique_ptr<Output>>& outputs) {
  const Container& container = run.muxer.container();
  const bool isJpegOrPng = isOneOf(parameters.codec_id, {AV_CODEC_ID_MJPEG, AV_CODEC_ID_PNG});
  if (holdsAttachments(container)) {
    AVStream& stream = attachFile(run.muxer, coverNameFor(parameters), image);
    av_dict_copy(&stream.metadata, tags, 0);
  } else if (container.isOgg() && isJpegOrPng) {
    av_dict_set(&outputs.front()->stream->metadata, "METADATA_BLOCK_PICTURE",
                pictureCommentOf(parameters, image).c_str(), 0);
  } else if (isOneOf(container.name(), {"mp3", "flac", "mp4", "ipod"}) && !isFragmented(run)) {
    AVStream& stream = run.muxer.addStream(parameters, {1, 90'000});
    av_dict_copy(&stream.metadata, tags, 0);
    stream.disposition = AV_DISPOSITION_ATTACHED_PIC;
    std::vector<Packet> picture;
    picture.push_back(packetHolding(image));
    outputs.emplace_back(std::make_unique<Output>())->writer =
        std::make_unique<PrebuiltStream>(run.muxer, stream, std::move(picture));
  } else {
    return false;
  }
  return true;
}

}  // namespace

bool copyAttachment(const RenderRun& run, const AVStream& source, const StreamInfo& facts,
                    std::vector<std::unique_ptr<Output>>& outputs) {
  const Finishing& asked = run.job.finishing;
  // What the job names takes the place of the source's cover, and of its attachment of the same name.
  if ((source.disposition & AV_DISPOSITION_ATTACHED_PIC) != 0)
    return !asked.cover.empty() ||
           addCover(run, *facts.parameters, bytesIn(source.attached_pic), source.metadata, outputs);
  if (facts.parameters->codec_type != AVMEDIA_TYPE_ATTACHMENT || !holdsAttachments(run.muxer.container())) return false;
  const auto hasSameName = [&](const std::string& path) {
    return path.ends_with("/" + tagOf(source.metadata, "filename"));
  };
  if (std::ranges::none_of(asked.attachments, hasSameName))
    av_dict_copy(&run.muxer.addStream(*facts.parameters, {1, 90'000}).metadata, source.metadata, 0);
  return true;
}

void addAttachments(const RenderRun& run, std::vector<std::unique_ptr<Output>>& outputs) {
  const Finishing& asked = run.job.finishing;
  const Container& container = run.muxer.container();
  if (!asked.cover.empty()) {
    const Bytes image = contentsOfAttachment(asked.cover);
    // MP3 and FLAC take the kind of picture from this comment.
    Dictionary tags;
    if (!holdsAttachments(container)) tags.set("comment", "Cover (front)");
    if (!addCover(run, *describeCover(asked.cover, image), image, *tags.address(), outputs))
      run.report.notices.push_back("The cover is left out, since " + container.name() +
                                   (isFragmented(run)
                                        ? " has no place for one in a pipe."
                                        : " has no place for one; MP4, M4A, MKV, MP3, FLAC and Ogg have."));
  }
  for (const std::string& path : asked.attachments) {
    const std::string name = std::filesystem::path(path).filename();
    if (holdsAttachments(container)) {
      attachFile(run.muxer, name, contentsOfAttachment(path));
    } else {
      run.report.notices.push_back(name + " is left out, since " + container.name() +
                                   " has no place for attachments; MKV has.");
    }
  }
}

}  // namespace cutty
