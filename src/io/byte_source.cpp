#include "io/byte_source.hpp"

#include <zlib.h>

#include <algorithm>
#include <string_view>
#include <utility>

#include "io/printable.hpp"

namespace pdn {

ByteSource::ByteSource(const Input& input, Monitor& monitor)
    : name_(input.path == "-" ? "<stdin>" : shown_path(input.path)),
      unread_(input.text.value_or("")),
      size_(std::ssize(unread_)),
      monitor_(monitor) {
  if (!input.text) size_ = file_.emplace(input.path, Opening::kRead, name_, monitor).size();
}

std::size_t ByteSource::fetch(char* buffer) {
  if (file_) return file_->read(buffer, kChunk);
  const std::size_t size = unread_.copy(buffer, kChunk);
  unread_.remove_prefix(size);
  return size;
}

std::size_t ByteSource::read(char* buffer) {
  if (stream_) return inflate_into(buffer);
  const std::size_t size = fetch(buffer);
  if (std::exchange(has_begun_, true) || !std::string_view(buffer, size).starts_with("\x1f\x8b")) {
    return size;
  }
  begin_inflation(buffer, size);
  return inflate_into(buffer);
}

void ByteSource::EndInflation::operator()(z_stream_s* stream) const {
  inflateEnd(stream);
  delete stream;
}

void ByteSource::begin_inflation(const char* first, std::size_t size) {
  constexpr int kGzipOnly = MAX_WBITS + 16;
  packed_.resize(kChunk);
  std::copy_n(first, size, packed_.begin());
  stream_.reset(new z_stream{});
  if (inflateInit2(stream_.get(), kGzipOnly) != Z_OK) throw std::bad_alloc();
  stream_->next_in = reinterpret_cast<Bytef*>(packed_.data());
  stream_->avail_in = static_cast<uInt>(size);
}

bool ByteSource::refill() {
  monitor_.tick(kChunk);
  stream_->next_in = reinterpret_cast<Bytef*>(packed_.data());
  stream_->avail_in = static_cast<uInt>(fetch(packed_.data()));
  return stream_->avail_in > 0;
}

std::size_t ByteSource::inflate_into(char* buffer) {
  stream_->next_out = reinterpret_cast<Bytef*>(buffer);
  stream_->avail_out = kChunk;
  while (stream_->avail_out > 0 && damage_ == nullptr) {
    if (stream_->avail_in == 0 && !refill()) {
      if (!is_between_members_) damage_ = "the gzip data is cut short";
      break;
    }
    // Tape archivers pad a file with zeros.
    if (is_between_members_ && *stream_->next_in == 0) {
      ++stream_->next_in;
      --stream_->avail_in;
      continue;
    }
    const int code = inflate(stream_.get(), Z_NO_FLUSH);
    if (code == Z_MEM_ERROR) throw std::bad_alloc();
    if (code != Z_OK && code != Z_STREAM_END) damage_ = "the gzip data is corrupt";
    is_between_members_ = code == Z_STREAM_END;
    if (is_between_members_) inflateReset(stream_.get());
  }
  return kChunk - stream_->avail_out;
}

}  // namespace pdn
