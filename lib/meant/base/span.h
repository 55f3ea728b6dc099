#pragma once

#include <algorithm>
#include <cstddef>
#include <type_traits>
#include <utility>
#include <vector>

namespace meant {

/// A container's size as an int, the type of every index and count in the library.
template <typename Container>
int Size(const Container& container) {
  return static_cast<int>(container.size());
}

/// A view of contiguous elements that someone else owns.
template <typename T>
class Span {
 public:
  Span() = default;
  Span(T* data, std::size_t size) : data_(data), size_(size) {}
  template <typename Container, typename = decltype(std::declval<Container>().data())>
  Span(Container&& container)  // NOLINT(bugprone-forwarding-reference-overload)
      : data_(container.data()), size_(container.size()) {}

  T* data() const { return data_; }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T* begin() const { return data_; }
  T* end() const { return data_ + size_; }
  T& operator[](std::size_t index) const { return data_[index]; }

 private:
  T* data_ = nullptr;
  std::size_t size_ = 0;
};

template <typename Range, typename Test>
bool Every(const Range& range, const Test& test) {
  return std::all_of(range.begin(), range.end(), test);
}

/// The result of `function` for each element, in order.
template <typename Range, typename Function>
auto MapEach(Range&& range, const Function& function) {
  std::vector<std::decay_t<decltype(function(*range.begin()))>> results;
  results.reserve(range.size());
  for (auto&& element : range) results.push_back(function(element));
  return results;
}

// The index of the first least, or greatest, element.
template <typename Range>
int ArgMin(const Range& range) {
  return static_cast<int>(std::min_element(range.begin(), range.end()) - range.begin());
}
template <typename Range>
int ArgMax(const Range& range) {
  return static_cast<int>(std::max_element(range.begin(), range.end()) - range.begin());
}

}  // namespace meant
