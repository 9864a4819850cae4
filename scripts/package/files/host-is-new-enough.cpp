// Exits with 0 if the host's glibc and C++ runtime are at least as new as those that the package was made with.
// On a host that lacks either, this program fails to start, which gives the same answer.
#include <dlfcn.h>
#include <gnu/libc-version.h>
#include <cstdio>
#include <cstring>

int main() {
  char glibc[16];
  std::snprintf(glibc, sizeof glibc, "%d.%d", __GLIBC__, __GLIBC_MINOR__);
  if (strverscmp(gnu_get_libc_version(), glibc) < 0) return 1;
  // Each version of the C++ runtime's interface is also a symbol. The symbol's value is 0, so only dlerror can tell.
  dlvsym(RTLD_DEFAULT, CPP_RUNTIME_VERSION, CPP_RUNTIME_VERSION);
  return dlerror() == nullptr ? 0 : 1;
}
