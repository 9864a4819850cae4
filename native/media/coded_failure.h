#pragma once

#include <string>

#include "media/av.h"

namespace cutty {

// The causes that a caller can tell apart. src/base/errors.ts says what each means.
enum class ErrorCode {
  failed,
  cancelled,
  notFound,
  permissionDenied,
  unreadableMedia,
  diskFull,
  brokenPipe,
  noSoundDevice,
  soundDevice,
  outOfMemory,
  damagedPart,
  rejectedOption
};

// A failure whose cause the caller may act on. A plain `Failure` has the code `failed`.
class CodedFailure : public Failure {
 public:
  CodedFailure(ErrorCode code, const std::string& message, std::string subject = {})
      : Failure(message), code_(code), subject_(std::move(subject)) {}

  ErrorCode code() const { return code_; }
  // The path of the damaged part, or the name of the rejected option.
  const std::string& subject() const { return subject_; }

 private:
  ErrorCode code_;
  std::string subject_;
};

// The code for a negative FFmpeg result.
ErrorCode errorCodeOf(int result);

// Throws "`action`: `cause`." for an encoder or a muxer that cannot start, with the option to blame if there is one.
[[noreturn]] void failToStart(const std::string& action, const std::string& cause, ErrorCode otherwise);
// Like `check`, for the call that gives an encoder or a muxer its options.
void checkStart(int result, const std::string& action);

}  // namespace cutty
