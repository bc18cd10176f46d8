// One projective map, applied to a point in double or to many in float lanes.

#ifndef FRUSTA_DETAIL_MAPPING_HPP
#define FRUSTA_DETAIL_MAPPING_HPP

#include "lanes.hpp"
#include "window.hpp"

namespace frusta::detail {

// Through a volatile, because GCC 12's vectoriser drops a rounding that is widened again at once.
template <class T>
glm::dvec3 roundedTo(const glm::dvec3& v) noexcept {
    const volatile T x = T(v.x), y = T(v.y), z = T(v.z);
    return {double(x), double(y), double(z)};
}

// p goes to divided(matrix * (p - from, 1)) + to, if w is positive. With the camera's position and
// the far plane's depth outside the matrix, float is enough inside it. On the side of the pixels,
// the offset is in z alone.
struct Mapping {
    glm::dmat4 matrix{1};
    glm::dvec3 from{0};
    glm::dvec3 to{0};

    template <class T>
    [[nodiscard]] std::optional<glm::vec<3, T>> apply(const glm::dvec3& point) const noexcept {
        const glm::dvec4 mapped = matrix * glm::dvec4(point - from, 1);
        if (mapped.w > 0) {
            const glm::dvec3 result = divided(mapped) + to;
            if (fitsIn<T>(result)) {
                return glm::vec<3, T>(result);
            }
        }
        return std::nullopt;
    }

    template <class T>
    [[nodiscard]] glm::vec<3, T> applyOrNaN(const glm::dvec3& point) const noexcept {
        return apply<T>(point).value_or(glm::vec<3, T>(T(notANumber())));
    }
};

enum class Towards : std::uint8_t { Pixels, World };

// Which terms of a Mapping are known to be 0.
enum class Shape : std::uint8_t {
    General,
    Box,         // w is 1.
    Perspective, // Depth depends on w alone, and the rest not on depth.
};

template <Towards Goal>
Shape shapeOf(const glm::dmat4& m) noexcept {
    if (rowOf(m, 3) == glm::dvec4(0, 0, 0, 1)) {
        return Shape::Box;
    }
    const bool isPlain = Goal == Towards::Pixels
                             ? glm::dvec3(rowOf(m, 2)) == glm::dvec3(0)
                             : glm::dvec3(m[2]) == glm::dvec3(0) && m[0].w == 0 && m[1].w == 0;
    return isPlain ? Shape::Perspective : Shape::General;
}

// A Mapping over lanes of type L. It is bound by arithmetic, so each term that it skips counts.
template <class L, Towards Goal, Shape Known>
class Kernel {
public:
    explicit Kernel(const Mapping& mapping) noexcept
        : from_(spread(mapping.from)), to_(spread(mapping.to)),
          toRest_(spread(mapping.to - roundedTo<float>(mapping.to))) {
        for (int i = 0; i < 16; ++i) {
            rows_[i % 4][i / 4] = L::all(float(mapping.matrix[i / 4][i % 4]));
        }
    }

    Points<L> operator()(Points<L> p) const noexcept {
        constexpr bool isPerspective = Known == Shape::Perspective;
        const auto dotXy = [&](const L* row) { return row[0] * p.x + (row[1] * p.y + row[3]); };
        const auto dot = [&](const L* row) { return row[2] * p.z + dotXy(row); };
        const L one = L::all(1);
        if constexpr (Goal == Towards::Pixels) {
            p = {p.x - from_.x, p.y - from_.y, p.z - from_.z};
            const L scale = Known == Shape::Box ? one : one / dot(rows_[3]);
            const L z = isPerspective ? rows_[2][3] : dot(rows_[2]);
            return checked({dot(rows_[0]) * scale, dot(rows_[1]) * scale, z * scale + to_.z},
                           scale);
        } else {
            p.z = p.z - from_.z;
            const L w = isPerspective ? rows_[3][2] * p.z + rows_[3][3] : dot(rows_[3]);
            const L scale = Known == Shape::Box ? one : one / w;
            const auto world = [&](const L* row, L rest, L to) {
                return ((isPerspective ? dotXy(row) : dot(row)) * scale + rest) + to;
            };
            return checked({world(rows_[0], toRest_.x, to_.x), world(rows_[1], toRest_.y, to_.y),
                            world(rows_[2], toRest_.z, to_.z)},
                           scale);
        }
    }

private:
    static Points<L> spread(const glm::dvec3& v) noexcept {
        return {L::all(float(v.x)), L::all(float(v.y)), L::all(float(v.z))};
    }

    // NaN unless 1 / w is positive and the point finite. The product is 0 for a finite point and
    // NaN for any other, so one comparison tests both.
    static Points<L> checked(Points<L> p, L scale) noexcept {
        const L mask = unlessAbove(scale, (p.x + p.y + p.z) * L::all(0));
        return {spoiled(p.x, mask), spoiled(p.y, mask), spoiled(p.z, mask)};
    }

    L rows_[4][4] = {};
    Points<L> from_;
    Points<L> to_;
    Points<L> toRest_; // What float drops of `to`.
};

// Maps `count` inputs of `InStride` floats, which `read` turns into points. The last, short group
// is padded and goes through the same code, so that no result depends on its place in the batch.
template <std::size_t InStride, Towards Goal, Shape Known, class Read, class Point>
void runKernel(const Mapping& mapping, Read read, const float* in, std::size_t count,
               Point* out) noexcept {
    constexpr std::size_t stride = sizeof(Point) / sizeof(float); // 4 if glm aligns its vec3.
    const Kernel<Lanes, Goal, Known> kernel(mapping);
    const std::size_t rest = count % Lanes::width;
    float lastIn[Lanes::width * InStride] = {};
    float lastOut[Lanes::width * stride] = {};
    if (rest != 0) {
        std::memcpy(lastIn, in + (count - rest) * InStride, rest * InStride * sizeof(float));
    }
    for (const bool isLast : {false, true}) {
        const float* source = isLast ? lastIn : in;
        float* target = isLast ? lastOut : reinterpret_cast<float*>(out);
        for (std::size_t i = 0, end = isLast ? rest : count - rest; i < end; i += Lanes::width) {
            writePoints<stride>(kernel(read(source + i * InStride)), target + i * stride);
        }
    }
    if (rest != 0) {
        std::memcpy(static_cast<void*>(out + (count - rest)), lastOut, rest * sizeof(Point));
    }
}

template <std::size_t InStride, Towards Goal, class... Arguments>
void runQuickestKernel(const Mapping& mapping, Arguments... arguments) noexcept {
    switch (shapeOf<Goal>(mapping.matrix)) {
    case Shape::General:
        return runKernel<InStride, Goal, Shape::General>(mapping, arguments...);
    case Shape::Box:
        return runKernel<InStride, Goal, Shape::Box>(mapping, arguments...);
    case Shape::Perspective:
        return runKernel<InStride, Goal, Shape::Perspective>(mapping, arguments...);
    }
}

template <Towards Goal, class T>
void mapPoints(const Mapping& mapping, const glm::vec<3, T>* in, std::size_t count,
               glm::vec<3, T>* out) noexcept {
    if constexpr (std::is_same_v<T, float>) {
        constexpr std::size_t stride = sizeof(*in) / sizeof(float);
        const auto read = [](const float* group) {
            Points<Lanes> p{};
            readPoints<stride>(group, p);
            return p;
        };
        runQuickestKernel<stride, Goal>(mapping, read, reinterpret_cast<const float*>(in), count,
                                        out);
    } else {
        for (std::size_t i = 0; i < count; ++i) {
            out[i] = mapping.applyOrNaN<T>(in[i]);
        }
    }
}

// Maps (i, y, depths[i]) towards the world for each i.
template <class Depth, class T>
void mapRow(const Mapping& mapping, const Depth* depths, std::size_t count, double y,
            glm::vec<3, T>* out) noexcept {
    if constexpr (std::is_same_v<T, float> && std::is_same_v<Depth, float>) {
        const float counting[] = {0, 1, 2, 3, 4, 5, 6, 7};
        const auto read = [x = Lanes::load(counting),
                           row = Lanes::all(float(y))](const float* group) mutable {
            const Points<Lanes> p{x, row, Lanes::load(group)};
            x = x + Lanes::all(float(Lanes::width));
            return p;
        };
        runQuickestKernel<1, Towards::World>(mapping, read, depths, count, out);
    } else {
        for (std::size_t i = 0; i < count; ++i) {
            out[i] = mapping.applyOrNaN<T>(glm::dvec3(double(i), y, double(depths[i])));
        }
    }
}

} // namespace frusta::detail

#endif
