#include "numeric/buffer.hpp"

#include "support.hpp"

using namespace tiba::detail;

TEST_CASE("small buffers follow one another on whole cache lines, and outlive their source") {
  std::vector<Buffer> buffers;
  const std::array<std::size_t, 5> sizes{3, 20, 100'000, 5'900, 500};
  {
    BufferSource source;
    for (const std::size_t size : sizes) {
      buffers.push_back(source.take(size));
      std::fill_n(buffers.back().data(), size, static_cast<double>(size));
    }
  }
  CHECK(buffers[1].data() == buffers[0].data() + 8);
  CHECK(buffers[3].data() == buffers[1].data() + 24);
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    const double* const data = buffers[i].data();
    CHECK(reinterpret_cast<std::uintptr_t>(data) % 64 == 0);
    CHECK(std::count(data, data + sizes[i], static_cast<double>(sizes[i])) ==
          static_cast<std::ptrdiff_t>(sizes[i]));
  }
}

TEST_CASE("an object in a buffer has room of its own, and is destroyed as usual") {
  struct Holder : InBuffer {
    std::shared_ptr<int> held;
    std::array<double, 13> numbers{};
  };
  const auto shared = std::make_shared<int>();
  auto source = std::make_unique<BufferSource>();
  std::unique_ptr<Holder> holder(new (*source) Holder);
  holder->held = shared;
  std::fill_n(source->take(8).data(), 8, 1.0);
  source.reset();
  CHECK(holder->numbers.back() == 0);
  CHECK(shared.use_count() == 2);
  holder.reset();
  CHECK(shared.use_count() == 1);
}
