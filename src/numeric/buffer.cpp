#include "numeric/buffer.hpp"

#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace tiba::detail {

Buffer::Buffer(std::size_t size) {
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  const std::size_t bytes = size * sizeof(double);
  const std::size_t alignment = bytes >= 4 * huge_page ? huge_page : 64;
  std::size_t space = bytes + alignment;
  block_ = new (::operator new(sizeof(Block) + space)) Block;
  void* start = block_.get() + 1;
  data_ = static_cast<double*>(std::align(alignment, bytes, start, space));
#ifdef MADV_HUGEPAGE
  // In a large solve, faulting in small pages would take as long as the arithmetic.
  if (alignment == huge_page) {
    madvise(start, bytes, MADV_HUGEPAGE);
  }
#endif
}

void Buffer::destroy(Block* block) { ::operator delete(block); }

Buffer BufferSource::take(std::size_t size) {
  size = whole_lines(size);
  if (size > left_) {
    return Buffer(size);
  }
  if (!rest_) {
    rest_ = Buffer(capacity);
  }
  Buffer part = rest_;
  rest_.data_ += size;
  left_ -= size;
  return part;
}

// The buffer's own handle lies just before the object.
static_assert(sizeof(Buffer) % alignof(std::max_align_t) == 0);

void* InBuffer::operator new(std::size_t bytes, BufferSource& source) {
  Buffer room = source.take((sizeof(Buffer) + bytes) / sizeof(double) + 1);
  void* const start = room.data();
  return ::new (start) Buffer(std::move(room)) + 1;
}

void InBuffer::operator delete(void* object) {  // NOLINT(misc-new-delete-overloads)
  Buffer* const handle = static_cast<Buffer*>(object) - 1;
  const Buffer room = std::move(*handle);
  std::destroy_at(handle);
}

}  // namespace tiba::detail
