// Storage for the panels' matrices.
#pragma once

#include <boost/smart_ptr/intrusive_ptr.hpp>
#include <cstddef>

namespace tiba::detail {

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

/// Buffers of one size from one allocation, which lasts as long as any of them.
class BufferPool {
 public:
  BufferPool(std::size_t buffers, std::size_t size)
      : stride_((size + 7) / 8 * 8), next_(buffers == 0 ? Buffer() : Buffer(buffers * stride_)) {}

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
