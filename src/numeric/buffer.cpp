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

}  // namespace tiba::detail
