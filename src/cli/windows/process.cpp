#include "cli/process.hpp"

#include <fcntl.h>
#include <io.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <new>

#include "io/windows/win32.hpp"
// This one needs windows.h before it.
#include <shellapi.h>

namespace pdn::cli {
namespace {

std::atomic<bool> signalled{false};
UINT code_page_before = 0;

BOOL WINAPI note_signal(DWORD event) {
  signalled = true;
  // After any other event the process ends as this returns, so the command gets time to tidy up.
  if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT) Sleep(INFINITE);
  return TRUE;
}

std::string to_utf8(std::wstring_view wide) {
  constexpr int kMostBytesPerUnit = 3;
  const auto size = static_cast<int>(wide.size());
  std::string text(size * kMostBytesPerUnit, '\0');
  text.resize(WideCharToMultiByte(CP_UTF8, 0, wide.data(), size, text.data(),
                                  size * kMostBytesPerUnit, nullptr, nullptr));
  return text;
}

}  // namespace

// The arguments of main have lost every character that the local code page lacks.
std::vector<std::string> arguments_of(int /*argc*/, char** /*argv*/) {
  int count = 0;
  const std::unique_ptr<wchar_t*, decltype(&LocalFree)> words(
      CommandLineToArgvW(GetCommandLineW(), &count), LocalFree);
  if (!words) throw std::bad_alloc();
  std::vector<std::string> arguments;
  for (int i = 1; i < count; ++i) arguments.push_back(to_utf8(words.get()[i]));
  return arguments;
}

void prepare_process() {
  SetConsoleCtrlHandler(note_signal, TRUE);
  _setmode(_fileno(stderr), _O_BINARY);
  // The code page belongs to the console, which outlives the command.
  code_page_before = GetConsoleOutputCP();
  if (code_page_before != 0 && SetConsoleOutputCP(CP_UTF8)) {
    std::atexit([] { SetConsoleOutputCP(code_page_before); });
  }
}

bool is_asked_to_stop() { return signalled; }

// _isatty would take NUL for a terminal.
bool is_standard_error_a_terminal() {
  DWORD mode = 0;
  return GetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), &mode) != 0;
}

}  // namespace pdn::cli
