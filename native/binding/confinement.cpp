#include "binding/confinement.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>
#include <filesystem>

#include "media/av.h"

#if __has_include(<linux/landlock.h>) && defined(SYS_landlock_create_ruleset)
#include <linux/landlock.h>
#endif

namespace cutty {

#ifdef LANDLOCK_CREATE_RULESET_VERSION

void confineThread(const Confinement& confinement) {
  const long version = syscall(SYS_landlock_create_ruleset, nullptr, 0, LANDLOCK_CREATE_RULESET_VERSION);
  if (version < 1) return;
  // Each of the first three versions added a right; older headers lack their names.
  const uint64_t all = (uint64_t{1} << (12 + std::min(version, 3L))) - 1;
  const landlock_ruleset_attr handled{all};
  const int rules = static_cast<int>(syscall(SYS_landlock_create_ruleset, &handled, sizeof handled, 0));
  const auto allow = [&](const std::string& path, uint64_t rights) {
    const landlock_path_beneath_attr rule{rights, open(path.c_str(), O_PATH | O_CLOEXEC)};
    if (rule.parent_fd < 0) return;
    syscall(SYS_landlock_add_rule, rules, LANDLOCK_RULE_PATH_BENEATH, &rule, 0);
    close(rule.parent_fd);
  };
  for (const std::string& path : confinement.writable) allow(path, all);
  for (const std::string& path : confinement.readable) {
    std::error_code ignored;
    allow(path, LANDLOCK_ACCESS_FS_READ_FILE |
                    (std::filesystem::is_directory(path, ignored) ? LANDLOCK_ACCESS_FS_READ_DIR : 0));
  }
  for (const char* device : {"/dev/dri", "/dev/null", "/dev/nvidiactl", "/dev/nvidia0", "/dev/nvidia-uvm"})
    allow(device, LANDLOCK_ACCESS_FS_READ_FILE | LANDLOCK_ACCESS_FS_WRITE_FILE);
  const bool confined =
      prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 && syscall(SYS_landlock_restrict_self, rules, 0) == 0;
  const int cause = errno;
  close(rules);
  if (!confined) check(AVERROR(cause), "Cannot confine the engine");
}

#else

void confineThread(const Confinement& /*confinement*/) {}

#endif

}  // namespace cutty
