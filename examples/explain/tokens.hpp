// Splits pasted bytes into words, numbers and punctuation. pasted.cpp decides what they mean.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace demo {

/// One word, number or punctuation mark, and where it stands in the text.
struct Token {
    enum Kind : std::uint8_t {
        Word,     ///< A name, or an address, a date, a time or a size such as 4x4.
        Number,   ///< With any sign, and without a suffix.
        Mistyped, ///< Starts like a number, but is not one.
        Mark,     ///< One character of punctuation.
    };
    Kind kind = Mark;
    std::string text; ///< In lower case.
    int line = 0;
    bool isAttached = false; ///< No space comes before it.
    bool isInComment = false;
    bool hasSuffix = false; ///< It is a number that ended in f, as in C++ source.
    int semicolons = 0;     ///< How many come before it.
};

/// Splits UTF-8 text into tokens, in which a '?' stands for characters that have no plain form.
/// Throws `std::runtime_error` for bytes that are plainly not UTF-8.
std::vector<Token> tokensOf(const std::string& bytes);

} // namespace demo
