#include "effects/crash_report.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <utility>

namespace cutty {

namespace {

constexpr std::array kFatalSignals{SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT};
using SignalActions = std::array<struct sigaction, kFatalSignals.size()>;

// The signal handlers that were installed before ours. The first call reads them.
const SignalActions& earlierActions() {
  static const SignalActions actions = [] {
    SignalActions found{};
    for (size_t index = 0; index < found.size(); ++index) sigaction(kFatalSignals[index], nullptr, &found[index]);
    return found;
  }();
  return actions;
}

// The earlier handler still decides what follows, since Node uses SIGSEGV for WebAssembly's bounds checks.
void onFatalSignal(int number, siginfo_t* details, void* context) {
  CrashSuspect::report();
  const struct sigaction& earlier = earlierActions()[std::ranges::find(kFatalSignals, number) - kFatalSignals.begin()];
  if ((earlier.sa_flags & SA_SIGINFO) != 0) return earlier.sa_sigaction(number, details, context);
  sigaction(number, &earlier, nullptr);
  raise(number);
}

// A plugin that calls exit(0) must not pass for a render that has succeeded.
void onProcessExit() {
  if (CrashSuspect::report()) _exit(1);
}

bool installCrashHandlers() {
  earlierActions();
  struct sigaction action = {};
  action.sa_sigaction = onFatalSignal;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  for (const int number : kFatalSignals) sigaction(number, &action, nullptr);
  return std::atexit(onProcessExit) == 0;
}

}  // namespace

// A signal handler is given no argument of ours, so it can find the suspect only through its thread.
const CrashSuspect*& CrashSuspect::innermost() {
  thread_local const CrashSuspect* suspect = nullptr;
  return suspect;
}

CrashSuspect::CrashSuspect(std::string_view name, std::optional<Flicks> time)
    : name_(name), time_(time), outer_(std::exchange(innermost(), this)) {
  [[maybe_unused]] static const bool areInstalled = installCrashHandlers();
}

CrashSuspect::~CrashSuspect() { innermost() = outer_; }

bool CrashSuspect::report() {
  // Clear the suspect, so that a signal which is raised again adds no second line.
  const CrashSuspect* suspect = std::exchange(innermost(), nullptr);
  if (suspect == nullptr || suspect->name_.empty()) return false;
  std::array<char, 400> line{};
  const int nameLength = static_cast<int>(std::min<size_t>(suspect->name_.size(), 300));
  const long long milliseconds = std::max<Flicks>(0, suspect->time_.value_or(0)) / kMillisecond;
  const int length =
      suspect->time_
          ? std::snprintf(line.data(), line.size(), "\ncutty: The effect %.*s crashed at %lld:%02lld.%03lld.\n",
                          nameLength, suspect->name_.data(), milliseconds / 60'000, milliseconds / 1000 % 60,
                          milliseconds % 1000)
          : std::snprintf(line.data(), line.size(), "\ncutty: The plugin %.*s crashed as it was loaded.\n", nameLength,
                          suspect->name_.data());
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, line.data(), length);
  return true;
}

}  // namespace cutty
