// A matrix back to its options, and in words.

#ifndef FRUSTA_INSPECT_HPP
#define FRUSTA_INSPECT_HPP

#include "adjust.hpp"
#include "depth.hpp"
#include "detail/explanation.hpp"

namespace frusta {

/// The options of an off-centre perspective or of a box, and what follows from them.
template <class T>
struct BasicViewVolume {
    bool isPerspective = true;
    T left = -1;
    T right = 1;
    T bottom = -1;
    T top = 1;
    T nearPlane = T(0.1);
    T farPlane = 100; ///< `infiniteFar` if the matrix has no far plane.
    ApplyPostViewCorrection applyPostViewCorrection = ApplyPostViewCorrection::Yes;
    Convention convention = vulkan;
    // These three are for reading; matrix() does not use them.
    Angle verticalFieldOfView{};   ///< From the bottom edge to the top edge; 0 for a box.
    Angle horizontalFieldOfView{}; ///< From the left edge to the right edge; 0 for a box.
    T aspectRatio = 1;             ///< Width over height.

    /// Builds the matrix again, with any changes to the fields. Throws `InvalidArgument`.
    [[nodiscard]] glm::mat<4, 4, T> matrix() const {
        return isPerspective
                   ? perspective(detail::optionsOf<BasicAsymmetricPerspectiveOptions<T>>(*this))
                   : orthographic(detail::optionsOf<BasicOrthographicOptions<T>>(*this));
    }
};

using ViewVolume = BasicViewVolume<float>;

/// The options that make this matrix under this convention, but for rounding and a positive factor.
/// None if `perspective()` and `orthographic()` could not have made it.
template <class T>
[[nodiscard]] std::optional<BasicViewVolume<T>> decompose(const glm::mat<4, 4, T>& projection,
                                                          Convention convention);

/// What a GPU set up for `convention` will do with any matrix, in a few lines of English, and what
/// to call instead if something is amiss. For people to read: the wording may change.
template <class T>
[[nodiscard]] std::string explain(const glm::mat<4, 4, T>& projection, Convention convention) {
    return detail::quietly([&] { return detail::explanation(glm::dmat4(projection), convention); });
}

// ---- The same for glm's other qualifiers, such as aligned_mat4 ----------------------------------

template <glm::qualifier Q, class T>
[[nodiscard]] std::optional<BasicViewVolume<T>> decompose(const glm::mat<4, 4, T, Q>& p,
                                                          Convention c) {
    return decompose(glm::mat<4, 4, T>(p), c);
}
template <glm::qualifier Q, class T>
[[nodiscard]] std::string explain(const glm::mat<4, 4, T, Q>& p, Convention c) {
    return explain(glm::mat<4, 4, T>(p), c);
}

// ---- The insides --------------------------------------------------------------------------------

namespace detail {

template <class T>
std::optional<BasicViewVolume<T>> viewVolumeOf(const Reading& reading, Convention convention) {
    if (!reading.hasBuiltShape()) {
        return std::nullopt;
    }
    const Volume r(reading, convention);
    const glm::dvec4 edges =
        glm::dvec4(r.left, r.right, r.bottom, r.top) * (r.isPerspective ? r.nearPlane : 1);
    if (!r.isBuilt() || !fitsIn<T>(edges) || !fitsIn<T>(glm::dvec2(r.nearPlane, r.aspectRatio()))) {
        return std::nullopt;
    }
    // Rounding may bring together two values that were neighbours in T.
    const auto beyond = [](double first, double second) {
        const T away = T(second > first ? largest<T> : -largest<T>);
        return T(first) == T(second) ? std::nextafter(T(first), away) : T(second + 0);
    };
    const BasicViewVolume<T> volume{r.isPerspective,
                                    T(edges.x + 0),
                                    beyond(edges.x, edges.y),
                                    T(edges.z + 0),
                                    beyond(edges.z, edges.w),
                                    T(r.nearPlane),
                                    beyond(r.nearPlane, r.farPlane),
                                    r.correction,
                                    convention,
                                    r.angleBetween(r.bottom, r.top),
                                    r.angleBetween(r.left, r.right),
                                    T(r.aspectRatio())};
    const Error error = r.isPerspective
                            ? validate(optionsOf<BasicAsymmetricPerspectiveOptions<T>>(volume))
                            : validate(optionsOf<BasicOrthographicOptions<T>>(volume));
    return error == Error::Ok ? std::optional(volume) : std::nullopt;
}

} // namespace detail

template <class T>
std::optional<BasicViewVolume<T>> decompose(const glm::mat<4, 4, T>& projection,
                                            Convention convention) {
    const detail::Reading reading{glm::dmat4(projection)};
    return detail::quietly([&] { return detail::viewVolumeOf<T>(reading, convention); });
}

} // namespace frusta

#endif
