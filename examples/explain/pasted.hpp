// Reads the numbers of a matrix from pasted text.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace demo {

/// The longest text that `numbersIn` accepts: far more than any printed matrix needs.
inline constexpr std::size_t maximumPasteBytes = 65536;

/// What `numbersIn` learns from the text besides the numbers.
struct PasteNotes {
    std::vector<double> uncertainties; ///< For each number, the error that printing may have left.
    bool hasRowLabels = false;         ///< Whether the text has labels such as "row 0".
    /// Whether it has labels such as "column 0", or names a type that lists columns, such as mat4.
    bool hasColumnLabels = false;
    /// Whether line breaks or semicolons part the numbers into four groups of four.
    bool isGrid = false;
    std::string choices; ///< The parser's judgment calls, each on a new line, to show the user.
};

/// Returns the values in text that was pasted from a debugger, a log or a console; pasted.cpp has
/// the rule for what is one. Throws `std::runtime_error` for text that is mistyped, ambiguous or
/// too long.
std::vector<double> numbersIn(const std::string& bytes, PasteNotes* notes = nullptr);

} // namespace demo
