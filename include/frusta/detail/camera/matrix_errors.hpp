// Words the errors that are about a caller's matrix, and fails with them.

#ifndef FRUSTA_DETAIL_CAMERA_MATRIX_ERRORS_HPP
#define FRUSTA_DETAIL_CAMERA_MATRIX_ERRORS_HPP

#include "../errors.hpp"
#include "../math/matrix.hpp"

namespace frusta::detail {

// Reports `error` for the matrix argument called `name`, quoting its diagonal. If an entry is not
// finite, it reports that entry as MatrixNotFinite instead.
FRUSTA_COLD inline Error reportMatrix(Report report, Error error, const char* name,
                                      const glm::dmat4& m) noexcept {
    char format[80];
    for (int i = 0; i < 16; ++i) {
        if (!allFinite(m[i / 4][i % 4])) {
            std::snprintf(format, sizeof format, "%s[%d][%d] = %%g", name, i / 4, i % 4);
            return report(Error::MatrixNotFinite, format, m[i / 4][i % 4]);
        }
    }
    std::snprintf(format, sizeof format, "a %s whose diagonal is %%g, %%g, %%g, %%g", name);
    return report(error, format, m[0][0], m[1][1], m[2][2], m[3][3]);
}

// Fails with what reportMatrix() says of a public function's `projection`.
[[noreturn]] inline void failForProjection(const char* function, Error error, const glm::dmat4& m) {
    failForRules(function,
                 [&](Report report) { return reportMatrix(report, error, "projection", m); });
}

// Rounds a result to T, which is its only rounding. If it overflows, this fails and quotes the
// `projection` that it came from. Adding 0 turns -0 into 0.
template <class T, glm::qualifier Q>
glm::mat<4, 4, T, Q> narrowOrFail(const char* function, const glm::dmat4& result,
                                  const glm::dmat4& projection) {
    if (!fitsIn<T>(result)) {
        failForProjection(function, Error::ResultOutOfRange, projection);
    }
    return glm::mat<4, 4, T, Q>(result + 0.0);
}

} // namespace frusta::detail

#endif
