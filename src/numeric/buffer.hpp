// Storage for the panels' matrices.
#pragma once

#include <boost/smart_ptr/intrusive_ptr.hpp>
#include <cstddef>

namespace tiba::detail {

/// So many doubles, rounded up to whole cache lines.
constexpr std::size_t whole_lines(std::size_t size) { return (size + 7) / 8 * 8; }

/// Uninitialised doubles that start on a cache line. Copies share them, within one thread.
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t size);

  [[nodiscard]] double* data() { return data_; }
  [[nodiscard]] const double* data() const { return data_; }
  explicit operator bool() const { return block_ != nullptr; }

 private:
  friend class BufferPool;
  friend class BufferSource;

  /// The start of the one allocation.
  struct Block {
    std::size_t users = 0;
  };
  static void destroy(Block* block);
  friend void intrusive_ptr_add_ref(Block* block) { ++block->users; }
  friend void intrusive_ptr_release(Block* block) {
    if (--block->users == 0) {
      destroy(block);
    }
  }

  boost::intrusive_ptr<Block> block_;
  double* data_ = nullptr;
};

/// Serves one solve. Its first buffers come from one allocation, which is all that a small solve
/// needs, since allocating each would take a twentieth of its time.
class BufferSource {
 public:
  BufferSource() = default;
  /// A copy starts afresh.
  BufferSource(const BufferSource& /*other*/) {}
  BufferSource& operator=(const BufferSource&) = delete;
  ~BufferSource() = default;

  Buffer take(std::size_t size);

 private:
  static constexpr std::size_t capacity = 6000;

  Buffer rest_;
  std::size_t left_ = capacity;
};

/// A base for large objects that `new (source)` puts in a buffer, and `delete` frees as usual.
struct InBuffer {
  static void* operator new(std::size_t bytes, BufferSource& source);
  static void operator delete(void* object);  // NOLINT(misc-new-delete-overloads)
  static void operator delete(void* object, BufferSource& /*source*/) { operator delete(object); }
};

/// Buffers of one size from one allocation, which lasts as long as any of them.
class BufferPool {
 public:
  BufferPool(BufferSource& source, std::size_t buffers, std::size_t size)
      : stride_(whole_lines(size)),
        next_(buffers == 0 ? Buffer() : source.take(buffers * stride_)) {}

  Buffer take() {
    Buffer part = next_;
    next_.data_ += stride_;
    return part;
  }

 private:
  std::size_t stride_;
  Buffer next_;
};

}  // namespace tiba::detail
