// Applies the transforms of transforms.hpp to arrays and images: with a point in each SIMD lane for
// float, and one point at a time for double.
//
// A kernel holds one transform, splatted across the lanes. It has no branches: it divides first,
// and then turns the points that have no result into NaN. So each batch masks floating-point
// exceptions.
//
// A world-space result adds the camera's position last, after the bits of it that float cannot
// hold. opaque() keeps that order under fast math.

#ifndef FRUSTA_DETAIL_PROJECTOR_BATCH_HPP
#define FRUSTA_DETAIL_PROJECTOR_BATCH_HPP

#include "../math/simd.hpp"
#include "transforms.hpp"

namespace frusta::detail {

// The direction of a ProjectiveTransform: project goes to pixels, and unproject to the world.
enum class Destination : std::uint8_t { Pixels, World };

// Which terms of a ProjectiveTransform are exactly 0. Skipping them changes no result.
enum class KnownZeros : std::uint8_t {
    Unknown,
    OfOrthographic, // w is 1.
    OfPerspective,  // Depth depends on w alone, and the other coordinates do not involve depth.
};

template <Destination To>
KnownZeros knownZerosOf(const glm::dmat4& m) noexcept {
    if (rowOf(m, 3) == glm::dvec4(0, 0, 0, 1)) {
        return KnownZeros::OfOrthographic;
    }
    const bool isPlain = To == Destination::Pixels
                             ? largestXyzMagnitude(rowOf(m, 2)) == 0
                             : largestXyzMagnitude(m[2]) == 0 && m[0].w == 0 && m[1].w == 0;
    return isPlain ? KnownZeros::OfPerspective : KnownZeros::Unknown;
}

// Stores a point, or else NaN. The NaN is written as bits, all ones, because under fast math one
// that passes through a parameter or a return value is undefined.
template <class T>
void storeOrNaN(const std::optional<glm::vec<3, T>>& point, glm::vec<3, T>& out) noexcept {
    if (point) {
        out = *point;
    } else {
        std::memset(static_cast<void*>(&out), 0xff, sizeof out);
    }
}

inline namespace FRUSTA_SIMD_NAMESPACE {

// Returns the point, or NaN unless it is finite and `sign` is positive. `zero` is 0 for a finite
// point and NaN for any other, so one comparison tests both conditions. Fast math would fold a
// product with a visible 0.
FRUSTA_INLINE SimdVec3<SimdFloat> nanUnlessValid(const SimdVec3<SimdFloat>& p,
                                                 SimdFloat sign) noexcept {
    const SimdFloat zero = (p.x + p.y + p.z) * opaque(SimdFloat::splat(0));
    return {nanUnlessGreater(p.x, sign, zero), nanUnlessGreater(p.y, sign, zero),
            nanUnlessGreater(p.z, sign, zero)};
}

// A ProjectiveTransform on SIMD vectors. Arithmetic limits its speed, so it skips the known zeros.
template <Destination To, KnownZeros Known>
class ProjectiveKernel {
public:
    explicit ProjectiveKernel(const ProjectiveTransform& transform) noexcept
        : from_(splatVec3<L>(transform.from)), to_(splatVec3<L>(transform.to)),
          toLowBits_(splatVec3<L>(transform.to - roundedTo<float>(transform.to))) {
        for (int i = 0; i < 16; ++i) {
            rows_[i % 4][i / 4] = L::splat(float(transform.matrix[i / 4][i % 4]));
        }
    }

    FRUSTA_INLINE SimdVec3<SimdFloat> operator()(SimdVec3<SimdFloat> p) const noexcept {
        const auto dotXy = [&](const L* row) { return row[0] * p.x + (row[1] * p.y + row[3]); };
        const auto dot = [&](const L* row) { return row[2] * p.z + dotXy(row); };
        const L one = L::splat(1);
        if constexpr (To == Destination::Pixels) {
            p = {p.x - from_.x, p.y - from_.y, p.z - from_.z};
            const L scale = isOrthographic ? one : one / dot(rows_[3]);
            const L z = isPerspective ? rows_[2][3] : dot(rows_[2]);
            return nanUnlessValid({dot(rows_[0]) * scale, dot(rows_[1]) * scale, z * scale + to_.z},
                                  scale);
        } else {
            p.z = p.z - from_.z;
            const L w = isPerspective ? rows_[3][2] * p.z + rows_[3][3] : dot(rows_[3]);
            const L scale = isOrthographic ? one : one / w;
            const auto world = [&](const L* row, L rest, L to) {
                return opaque((isPerspective ? dotXy(row) : dot(row)) * scale + rest) + to;
            };
            return nanUnlessValid({world(rows_[0], toLowBits_.x, to_.x),
                                   world(rows_[1], toLowBits_.y, to_.y),
                                   world(rows_[2], toLowBits_.z, to_.z)},
                                  scale);
        }
    }

private:
    using L = SimdFloat;
    static constexpr bool isOrthographic = Known == KnownZeros::OfOrthographic;
    static constexpr bool isPerspective = Known == KnownZeros::OfPerspective;

    L rows_[4][4] = {};
    SimdVec3<L> from_;
    SimdVec3<L> to_;
    SimdVec3<L> toLowBits_; // The part of `to` that is lost in rounding it to float.
};

// A DistanceTransform on SIMD vectors.
class DistanceKernel {
public:
    explicit DistanceKernel(const DistanceTransform& m) noexcept
        : wAtZero_(L::splat(float(m.wAtZero))), wPerDistance_(L::splat(float(m.wPerDistance))) {
        const glm::dvec3 toLowBits = m.to - roundedTo<float>(m.to);
        for (int i = 0; i < 3; ++i) {
            const auto splat = [](double value) { return L::splat(float(value)); };
            axes_[i] = {splat(m.across[0][i]), splat(m.across[1][i]), splat(m.across[3][i]),
                        splat(m.along[i]),     splat(toLowBits[i]),   splat(m.to[i])};
        }
    }

    FRUSTA_INLINE SimdVec3<SimdFloat> operator()(const SimdVec3<SimdFloat>& p) const noexcept {
        const L w = wPerDistance_ * p.z + wAtZero_;
        const auto world = [&](const Axis& a) {
            return opaque(w * (a.perX * p.x + (a.perY * p.y + a.atCorner)) +
                          (a.along * p.z + a.toLowBits)) +
                   a.to;
        };
        return nanUnlessValid({world(axes_[0]), world(axes_[1]), world(axes_[2])}, w);
    }

private:
    using L = SimdFloat;
    struct Axis {
        L perX, perY, atCorner, along, toLowBits, to;
    };
    Axis axes_[3] = {};
    L wAtZero_, wPerDistance_;
};

// Calls `work` with the fastest kernel that fits the transform.
template <Destination To, class Work>
void withKernel(const ProjectiveTransform& transform, Work work) noexcept {
    switch (knownZerosOf<To>(transform.matrix)) {
    case KnownZeros::Unknown:
        return work(ProjectiveKernel<To, KnownZeros::Unknown>(transform));
    case KnownZeros::OfOrthographic:
        return work(ProjectiveKernel<To, KnownZeros::OfOrthographic>(transform));
    case KnownZeros::OfPerspective:
        return work(ProjectiveKernel<To, KnownZeros::OfPerspective>(transform));
    }
}

// Runs a kernel over `count` inputs of `InStride` floats each, which `read` loads as points. The
// last, partial group is padded and goes through the same code, so that no result depends on its
// position in the batch. The kernel is copied, so that the compiler knows that the output does not
// alias it.
template <std::size_t InStride, class AnyKernel, class Read>
void mapGroups(const AnyKernel& given, Read read, const float* in, std::size_t count,
               glm::vec<3, float>* out) noexcept {
    const AnyKernel kernel = given;
    const std::size_t rest = count % SimdFloat::width;
    float lastIn[SimdFloat::width * InStride] = {};
    float lastOut[SimdFloat::width * vec3Stride] = {};
    if (rest != 0) {
        std::memcpy(lastIn, in + (count - rest) * InStride, rest * InStride * sizeof(float));
    }
    for (const bool isLast : {false, true}) {
        const float* source = isLast ? lastIn : in;
        float* target = isLast ? lastOut : reinterpret_cast<float*>(out);
        for (std::size_t i = 0, end = isLast ? rest : count - rest; i < end;
             i += SimdFloat::width) {
            writePoints<vec3Stride>(kernel(read(source + i * InStride)), target + i * vec3Stride);
        }
    }
    if (rest != 0) {
        std::memcpy(static_cast<void*>(out + (count - rest)), lastOut, rest * sizeof(*out));
    }
}

// Transforms an array of points, and writes NaN for those that have no result.
template <Destination To, class T>
void mapPoints(const ProjectiveTransform& transform, const glm::vec<3, T>* in, std::size_t count,
               glm::vec<3, T>* out) noexcept {
    withFpExceptionsMasked([&] {
        if constexpr (std::is_same_v<T, float>) {
            withKernel<To>(transform, [&](const auto& kernel) {
                const auto read = [](const float* group) { return readPoints<vec3Stride>(group); };
                mapGroups<vec3Stride>(kernel, read, reinterpret_cast<const float*>(in), count, out);
            });
        } else {
            for (std::size_t i = 0; i < count; ++i) {
                storeOrNaN(transform.apply<T>(glm::dvec3(in[i])), out[i]);
            }
        }
    });
}

// Runs a kernel over an image, giving it each pixel's (column, row, value) as a point.
template <class AnyKernel>
void mapPixels(const AnyKernel& kernel, const float* values, std::size_t width, std::size_t height,
               glm::vec<3, float>* out) noexcept {
    const float counting[] = {0, 1, 2, 3, 4, 5, 6, 7};
    for (std::size_t row = 0; row < height; ++row) {
        const auto read = [x = SimdFloat::load(counting),
                           y = SimdFloat::splat(float(row))](const float* group) mutable {
            const SimdVec3<SimdFloat> pixels{x, y, SimdFloat::load(group)};
            x = x + SimdFloat::splat(float(SimdFloat::width));
            return pixels;
        };
        mapGroups<1>(kernel, read, values + row * width, width, out + row * width);
    }
}

// These two overloads let mapImage() take either kind of transform to world space.
template <class Work>
void withKernel(const ProjectiveTransform& transform, Work work) noexcept {
    withKernel<Destination::World>(transform, work);
}
template <class Work>
void withKernel(const DistanceTransform& transform, Work work) noexcept {
    work(DistanceKernel(transform));
}

// Transforms each pixel's (column, row, value) to world space, and writes NaN where there is no
// result.
template <class AnyMapping, class Value, class T>
void mapImage(const AnyMapping& transform, const Value* values, std::size_t width,
              std::size_t height, glm::vec<3, T>* out) noexcept {
    withFpExceptionsMasked([&] {
        if constexpr (std::is_same_v<T, float> && std::is_same_v<Value, float>) {
            withKernel(transform,
                       [&](const auto& kernel) { mapPixels(kernel, values, width, height, out); });
        } else {
            for (std::size_t y = 0, i = 0; y < height; ++y) {
                for (std::size_t x = 0; x < width; ++x, ++i) {
                    storeOrNaN(
                        transform.template apply<T>({double(x), double(y), double(values[i])}),
                        out[i]);
                }
            }
        }
    });
}

} // namespace FRUSTA_SIMD_NAMESPACE
} // namespace frusta::detail

#endif
