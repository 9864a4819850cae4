#include "media/coded_failure.h"

#include <regex>

namespace cutty {

ErrorCode errorCodeOf(int result) {
  // EPERM is left out, because FFmpeg often returns its value, -1, for any error at all.
  switch (result) {
    case AVERROR(ENOENT):
    case AVERROR(ENOTDIR):
      return ErrorCode::notFound;
    case AVERROR(EACCES):
    case AVERROR(EROFS):
      return ErrorCode::permissionDenied;
    case AVERROR(ENOSPC):
    case AVERROR(EDQUOT):
      return ErrorCode::diskFull;
    case AVERROR(EPIPE):
      return ErrorCode::brokenPipe;
    case AVERROR(ENOMEM):
      return ErrorCode::outOfMemory;
    default:
      return ErrorCode::failed;
  }
}

void failToStart(const std::string& action, const std::string& cause, ErrorCode otherwise) {
  const std::string message = action + ": " + cause + ".";
  // FFmpeg and its encoders name an option that they reject only in the text of their log.
  const std::regex namesOption(R"((?:option:?|value for|parameter) '?([\w-]+))", std::regex::icase);
  if (std::smatch found; std::regex_search(cause, found, namesOption))
    throw CodedFailure(ErrorCode::rejectedOption, message, found[1]);
  throw CodedFailure(otherwise, message);
}

void checkStart(int result, const std::string& action) {
  if (result < 0) failToStart(action, explain(result), errorCodeOf(result));
}

}  // namespace cutty
