// Storage for the panels' matrices.
#pragma once

#include <cstddef>
#include <memory>

namespace tiba::detail {

/// Uninitialised doubles that start on a cache line.
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t size);

  [[nodiscard]] double* data() { return data_.get(); }
  [[nodiscard]] const double* data() const { return data_.get(); }
  explicit operator bool() const { return data_ != nullptr; }

 private:
  friend class BufferPool;
  std::shared_ptr<double> data_;
};

/// Buffers of one size from one allocation, which lasts as long as any of them.
class BufferPool {
 public:
  BufferPool(std::size_t buffers, std::size_t size)
      : stride_((size + 7) / 8 * 8), all_(buffers == 0 ? Buffer() : Buffer(buffers * stride_)) {}

  Buffer take() {
    Buffer part;
    part.data_ = std::shared_ptr<double>(all_.data_, all_.data() + stride_ * taken_++);
    return part;
  }

 private:
  std::size_t stride_;
  Buffer all_;
  std::size_t taken_ = 0;
};

}  // namespace tiba::detail
