// The arguments and results of the calls. Include <bhl.hpp>.

#ifndef BHL_VALUES_HPP
#define BHL_VALUES_HPP

#include <bhl.h>

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace bhl {

/// A negative status, with the library's message as what().
class Error : public std::runtime_error {
public:
    Error(bhl_status status, const std::string &message)
        : std::runtime_error(message), status_(status) {}
    bhl_status status() const noexcept { return status_; }

private:
    bhl_status status_;
};

/// A view of a vector, an array, a std::span or any other contiguous memory.
template <class T> class Span {
public:
    constexpr Span() noexcept = default;
    constexpr Span(T *data, std::size_t size) noexcept : data_(data), size_(size) {}

    /// Temporaries are refused, because a Problem would outlive them.
    template <class Range, class = std::enable_if_t<std::is_convertible_v<
                               decltype(std::data(std::declval<Range &>())), T *>>>
    constexpr Span(Range &range) : data_(std::data(range)), size_(std::size(range)) {}
    template <class U> Span(const std::vector<U> &&) = delete;

    constexpr T *data() const noexcept { return data_; }
    constexpr std::size_t size() const noexcept { return size_; }
    constexpr T *begin() const noexcept { return data_; }
    constexpr T *end() const noexcept { return data_ + size_; }
    constexpr T &operator[](std::size_t index) const noexcept { return data_[index]; }

private:
    T *data_ = nullptr;
    std::size_t size_ = 0;
};

using Words = std::vector<std::uint64_t>;

/// Where A was factored. It selects the C call: the plain one, or that with _fq or _mod.
class Point {
public:
    /// y = alpha, in Z_p.
    constexpr Point(std::uint64_t alpha = 0) noexcept : word_(alpha) {}
    /// y = alpha, any element of the context's field.
    static Point element(Span<const std::uint64_t> alpha) noexcept { return {Kind::fq, alpha}; }
    /// Modulo an irreducible m(y) over Z_p.
    static Point modulo(Span<const std::uint64_t> m) noexcept { return {Kind::mod, m}; }

private:
    friend class Context;
    enum class Kind { word, fq, mod };
    Point(Kind kind, Span<const std::uint64_t> words) noexcept : kind_(kind), words_(words) {}

    Kind kind_ = Kind::word;
    std::uint64_t word_ = 0;
    Span<const std::uint64_t> words_;
};

/// A lifting problem, or for a batch several, one after another in a and in images.
struct Problem {
    Point alpha;
    Span<const std::uint64_t> a;
    std::size_t dx;
    std::size_t dy;
    Span<const std::uint64_t> images;
    Span<const std::size_t> degrees;
};

/// The outputs of bhl_lift.
struct Lifted {
    Words factors;
    std::vector<std::size_t> degrees_y;
    Words content;
};

/// The outputs of bhl_lift_batch. The part of a problem that was not lifted is zero.
struct Batch {
    Words factors;
    std::vector<std::size_t> degrees_y;
    Words content;
    std::vector<bhl_status> statuses;
    /// Why the first status other than BHL_OK is so; empty if there is none.
    std::string message;
};

/// The outputs of bhl_factor, cut to the factors that were found.
struct Factored {
    Words unit;
    Words factors;
    std::vector<std::size_t> degrees_x, degrees_y, multiplicities;
};

/// A sign and a magnitude, lowest limb first. Results have no leading zero limbs.
struct Integer {
    bool negative = false;
    Words limbs;

    Integer() = default;
    Integer(bool is_negative, Words magnitude)
        : negative(is_negative), limbs(std::move(magnitude)) {}
    template <class T, class = std::enable_if_t<std::is_integral_v<T> && sizeof(T) <= 8>>
    Integer(T value) : negative(value != 0 && !(value > 0)) {
        const auto word = static_cast<std::uint64_t>(value);
        if (word != 0) limbs.push_back(negative ? 0 - word : word);
    }
};

using Integers = std::vector<Integer>;

/// The outputs of bhl_lift_zx_factors.
struct LiftedZx {
    Integers factors;
    Integer content;
};

/// The outputs of bhl_memory_needed, in bytes.
struct MemoryNeeded {
    std::uint64_t typical;
    std::uint64_t most;
};

} // namespace bhl

#endif // BHL_VALUES_HPP
