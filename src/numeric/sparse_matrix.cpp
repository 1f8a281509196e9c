#include "numeric/sparse_matrix.hpp"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/strong_components.hpp>

namespace tiba::detail {
namespace {

/// Enough for the weights to cross an unknown of high order, and a few neighbours.
constexpr int weighting_passes = 12;

}  // namespace

Vector SparseMatrix::dense() const {
  Vector all(static_cast<std::size_t>(size) * size);
  for (const auto& [row, column, value] : entries) {
    all[row * size + column] = value;
  }
  return all;
}

Blocks::Blocks(std::span<const SparseMatrix> matrices) : block_of_(matrices.front().size) {
  std::vector<std::pair<std::size_t, std::size_t>> edges;
  for (const SparseMatrix& matrix : matrices) {
    const auto known = static_cast<std::ptrdiff_t>(edges.size());
    for (const SparseMatrix::Entry& entry : matrix.entries) {
      edges.emplace_back(entry.row, entry.column);
    }
    std::inplace_merge(edges.begin(), edges.begin() + known, edges.end());
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  }
  const boost::adjacency_list<> graph(edges.begin(), edges.end(), block_of_.size());
  sizes_.resize(boost::strong_components(
      graph,
      boost::make_iterator_property_map(block_of_.begin(), get(boost::vertex_index, graph))));
  for (const int block : block_of_) {
    place_in_block_.push_back(sizes_[block]++);
  }
}

std::vector<SparseMatrix> Blocks::of(const SparseMatrix& matrix) const {
  std::vector<SparseMatrix> blocks;
  blocks.reserve(sizes_.size());
  for (const int size : sizes_) {
    blocks.push_back({size, {}});
  }
  for (const auto& [row, column, value] : matrix.entries) {
    if (block_of_[row] == block_of_[column]) {
      blocks[block_of_[row]].entries.push_back(
          {place_in_block_[row], place_in_block_[column], value});
    }
  }
  return blocks;
}

/// It is enough to find positive weights w with |A| w < bound w.
bool has_radius_below(const SparseMatrix& matrix, double bound) {
  Small<double, 64> weights(matrix.size, 1.0);
  Small<double, 64> image(matrix.size);
  for (int pass = 0; pass < weighting_passes && bound > 0; ++pass) {
    std::fill(image.begin(), image.end(), 0.0);
    for (const auto& [row, column, value] : matrix.entries) {
      image[row] += std::abs(value) / bound * weights[column];
    }
    if (std::equal(image.begin(), image.end(), weights.begin(), std::less{})) {
      return true;
    }
    std::transform(image.begin(), image.end(), weights.begin(),
                   [](double each) { return 1 + each; });
  }
  return false;
}

}  // namespace tiba::detail
