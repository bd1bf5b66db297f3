#include "io/line_source.hpp"

#include <cstring>
#include <utility>

namespace pdn {

// The text holds an unfinished line and one chunk.
LineSource::LineSource(const Input& input, Monitor& monitor)
    : source_(input, monitor), monitor_(monitor), text_(kLongestLine + TextSource::kLargestChunk) {}

std::optional<std::string_view> LineSource::next() {
  for (;;) {
    const std::size_t end = unread_.find('\n');
    const bool is_whole = end != std::string_view::npos;
    if (!is_whole && unread_.size() < kLongestLine && refill()) continue;
    if (unread_.empty()) return std::nullopt;
    const std::string_view text = unread_.substr(0, end);
    unread_.remove_prefix(is_whole ? end + 1 : unread_.size());
    if (std::exchange(is_in_long_line_, !is_whole)) continue;
    ++line_;
    return text;
  }
}

void LineSource::fail_at(std::int64_t line, const std::string& cause, Status status) const {
  throw Failure(status, bytes().name() + ":" + std::to_string(line) + ": " + cause);
}

bool LineSource::refill() {
  if (source_.has_ended()) {
    const char* damage = source_.damage();
    if (damage != nullptr) fail_at(is_in_long_line_ ? line_ : line_ + 1, damage);
    return false;
  }
  const std::size_t kept = unread_.size();
  if (kept > 0) std::memmove(text_.data(), unread_.data(), kept);
  const std::size_t added = unify_line_ends(&text_[kept], source_.read(&text_[kept]));
  unread_ = {text_.data(), kept + added};
  monitor_.tick(static_cast<std::int64_t>(added));
  return true;
}

std::size_t LineSource::unify_line_ends(char* text, std::size_t size) {
  if (!follows_return_ && std::memchr(text, '\r', size) == nullptr) return size;
  std::size_t kept = 0;
  bool follows_return = follows_return_;
  for (const char letter : std::string_view(text, size)) {
    if (letter != '\n' || !follows_return) text[kept++] = letter == '\r' ? '\n' : letter;
    follows_return = letter == '\r';
  }
  follows_return_ = follows_return;
  return kept;
}

}  // namespace pdn
