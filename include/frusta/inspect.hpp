// A matrix back to its options, and in words.

#ifndef FRUSTA_INSPECT_HPP
#define FRUSTA_INSPECT_HPP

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

/// The options that make this matrix under this convention. None if `perspective()` and
/// `orthographic()` could not have made it.
template <class T>
[[nodiscard]] std::optional<BasicViewVolume<T>> decompose(const glm::mat<4, 4, T>& projection,
                                                          Convention convention) {
    const glm::dmat4 m(projection);
    if (!detail::hasBuiltShape(m)) {
        return std::nullopt;
    }
    const detail::Reading r(m, convention);
    const glm::dvec4 edges =
        glm::dvec4(r.left, r.right, r.bottom, r.top) * (r.isPerspective ? r.nearPlane : 1);
    if (!r.isBuilt() || !detail::fitsIn<T>(edges) ||
        !detail::fitsIn<T>(glm::dvec2(r.nearPlane, r.aspectRatio()))) {
        return std::nullopt;
    }
    // Rounding may bring together two values that were neighbours in T.
    const auto beyond = [](double first, double second) {
        const T away = T(second > first ? detail::largest<T> : -detail::largest<T>);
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
    const Error error =
        r.isPerspective ? validate(detail::optionsOf<BasicAsymmetricPerspectiveOptions<T>>(volume))
                        : validate(detail::optionsOf<BasicOrthographicOptions<T>>(volume));
    return error == Error::Ok ? std::optional(volume) : std::nullopt;
}

/// What a GPU set up for `convention` will do with any matrix, in a few lines of English, and what
/// to call instead if something is amiss. For people to read: the wording may change.
template <class T>
[[nodiscard]] std::string explain(const glm::mat<4, 4, T>& projection, Convention convention) {
    return detail::explanation(glm::dmat4(projection), convention);
}

} // namespace frusta

#endif
