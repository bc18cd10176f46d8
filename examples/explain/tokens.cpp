// The tokenizer: decodes the bytes, reduces them to lower-case ASCII, and cuts that into tokens.

#include "tokens.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <string_view>

namespace demo {
namespace {

constexpr std::string_view digits = "0123456789";

std::u32string fromUtf16(std::string_view bytes, bool isBigEndian) {
    if (bytes.size() % 2 != 0) {
        throw std::runtime_error(
            "this looks like UTF-16, but is cut off in the middle of a character");
    }
    std::u32string text;
    for (std::size_t i = 0; i < bytes.size(); i += 2) {
        const char32_t a = std::uint8_t(bytes[i]), b = std::uint8_t(bytes[i + 1]);
        text += char32_t(isBigEndian ? a << 8 | b : b << 8 | a);
    }
    return text;
}

// A byte that is no part of a UTF-8 character stands for itself, as it does in Windows-1252.
std::u32string fromUtf8(std::string_view bytes) {
    std::u32string text;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        const char32_t lead = std::uint8_t(bytes[i]);
        const std::size_t more = lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : lead >= 0xc2 ? 1 : 0;
        const std::string_view rest = bytes.substr(i + 1, more);
        const bool isWhole =
            more > 0 && rest.size() == more &&
            std::ranges::all_of(rest, [](char byte) { return (byte & 0xc0) == 0x80; });
        char32_t letter = isWhole ? lead & 0x3fU >> more : lead;
        for (std::size_t k = 0; isWhole && k < more; ++k) {
            letter = letter << 6 | (std::uint8_t(bytes[++i]) & 0x3fU);
        }
        text += letter;
    }
    return text;
}

// Returns lower-case ASCII. Typeset signs and spaces become plain ones, and any other letter a '?'.
std::string plainTextOf(std::string_view bytes) {
    // Without a byte-order mark, UTF-16 shows in the zero half of its first character.
    const bool isBig = bytes.starts_with("\xfe\xff") || (bytes.size() > 1 && bytes[0] == 0);
    const bool isLittle = bytes.starts_with("\xff\xfe") || (bytes.size() > 1 && bytes[1] == 0);
    std::string text;
    const std::u32string letters = isBig || isLittle ? fromUtf16(bytes, isBig) : fromUtf8(bytes);
    for (std::size_t i = 0; i < letters.size(); ++i) {
        // Full-width forms lie at a fixed distance from ASCII's.
        const char32_t c = letters[i] - (letters[i] > 0xff00 && letters[i] < 0xff5f ? 0xfee0 : 0);
        const auto isOneOf = [&](std::u32string_view some) { return some.find(c) != some.npos; };
        if (c == 0) {
            throw std::runtime_error("this is not text in UTF-8 or UTF-16: it has a zero byte");
        }
        if (c == '\r') {
            text += letters[i + 1] == '\n' ? "" : "\n";
        } else if (c >= 'A' && c <= 'Z') {
            text += char(c - 'A' + 'a');
        } else if (c < 0x80) {
            text += char(c);
        } else if (isOneOf(U"\x2212\x2010\x2011\x2012\x2013\x96")) {
            text += '-';
        } else if (isOneOf(U"\xa0\x2009\x202f\x3000\x2026")) { // The last is an ellipsis.
            text += ' ';
        } else if (!isOneOf(U"\xfeff\x200b\x200e\x200f")) {      // These have no width.
            text += c == 0x221e ? "inf" : c == 0xd7 ? "x" : "?"; // Infinity, and the sign in 4x4.
        }
    }
    return text;
}

// Removes the characters in `some` from the front of the text, and returns how many there were.
std::size_t skip(std::string_view& text, std::string_view some,
                 std::size_t maximumCount = std::string_view::npos) {
    const std::size_t count = std::min({text.find_first_not_of(some), text.size(), maximumCount});
    text.remove_prefix(count);
    return count;
}

// Returns the word as strtod takes it, or an empty string if it is not a number from end to end.
std::string numberIn(std::string_view word) {
    std::string_view rest = word;
    const std::string sign(word.substr(0, skip(rest, "+-", 1)));
    // The last three are how older Microsoft libraries print these.
    if (rest == "inf" || rest == "infinity" || rest.starts_with("1.#inf")) {
        return sign + "inf";
    }
    if (rest == "nan" || rest.starts_with("1.#ind") || rest.starts_with("1.#qnan")) {
        return "nan";
    }
    std::size_t count = skip(rest, digits);
    skip(rest, ".", 1);
    count += skip(rest, digits);
    if (skip(rest, "e", 1) == 1) {
        skip(rest, "+-", 1);
        count = skip(rest, digits) > 0 ? count : 0;
    }
    const bool isNumber = count > 0 && (rest.empty() || rest == "f" || rest == ".");
    return isNumber ? std::string(word.substr(0, word.size() - rest.size())) : "";
}

// Whether the text starts in this shape, where 9 is any digit.
bool startsLike(std::string_view text, std::string_view shape) {
    return text.size() >= shape.size() &&
           std::ranges::equal(text.substr(0, shape.size()), shape, [](char c, char like) {
               return like == '9' ? digits.find(c) != digits.npos : c == like;
           });
}

// Whether the text starts with what a spreadsheet writes in place of a number.
bool startsWithSpreadsheetError(std::string_view text) {
    return std::ranges::any_of(std::array{"#div/0", "#n/a", "#num!", "#ref!", "#value!"},
                               [&](const char* word) { return text.starts_with(word); });
}

// Whether a place in the text lies between brackets that open and close on its line.
bool isInBrackets(std::string_view text, std::size_t at) {
    const std::size_t before = text.find_last_of("[]()\n", at),
                      after = text.find_first_of("[]()\n", at);
    return before != text.npos && after != text.npos &&
           ((text[before] == '[' && text[after] == ']') ||
            (text[before] == '(' && text[after] == ')'));
}

// Whether a comment starts here that runs to the end of the line. A % or a # starts none inside a
// tag such as "[GPU 50 %]".
bool startsLineComment(std::string_view text, std::size_t at) {
    const std::string_view rest = text.substr(at);
    const bool isHash =
        rest[0] == '#' && !startsLike(rest, "#9") && !startsWithSpreadsheetError(rest);
    return rest.starts_with("//") || ((rest[0] == '%' || isHash) && !isInBrackets(text, at));
}

constexpr std::string_view wordCharacters = "0123456789abcdefghijklmnopqrstuvwxyz_.+-#$/?%";

// Removes a word, a number or a timestamp from the front of the text, and returns it.
Token takeWord(std::string_view& text) {
    const std::string_view start = text;
    const auto taken = [&] { return start.substr(0, start.size() - text.size()); };
    for (const char* stamp :
         {"9999-99-99", "9999/99/99", "99/99/99", "99.99.99", "99-99 99:", "99:99:99", "9:99:99"}) {
        if (startsLike(text, stamp)) {
            skip(text, "0123456789-/:.+tz");
            if (startsLike(text, ",999") &&
                taken().find(':') != start.npos) { // Python's milliseconds.
                text.remove_prefix(4);
            }
            return {Token::Word, std::string(taken())};
        }
    }
    skip(text, wordCharacters);
    const std::string_view word = taken();
    if (const std::string number = numberIn(word); !number.empty()) {
        return {.kind = Token::Number, .text = number, .hasSuffix = word == number + 'f'};
    }
    std::string_view rest = word;
    const bool isSigned = skip(rest, "+-") > 0;
    skip(rest, ".?");
    const bool isName = word.starts_with("0x") || startsLike(word, "9x9") ||
                        !(startsLike(rest, "9") || (isSigned && !rest.empty()));
    const bool isMissing =
        startsWithSpreadsheetError(start) || word == "null" || word == "na" || word == "n/a";
    return {isName && !isMissing ? Token::Word : Token::Mistyped, std::string(word)};
}

} // namespace

std::vector<Token> tokensOf(const std::string& bytes) {
    const std::string plain = plainTextOf(bytes);
    std::vector<Token> tokens;
    int line = 1, semicolons = 0;
    bool isAttached = false;
    std::size_t commentEnd = 0;
    for (std::string_view text = plain; !text.empty();) {
        if (text[0] <= ' ') {
            line += text[0] == '\n' ? 1 : 0;
            isAttached = false;
            text.remove_prefix(1);
            continue;
        }
        const std::size_t at = plain.size() - text.size();
        if (at >= commentEnd && text.starts_with("/*")) {
            commentEnd = plain.find("*/", at);
        } else if (at >= commentEnd && startsLineComment(plain, at)) {
            commentEnd = plain.find('\n', at);
        }
        Token token{Token::Mark, std::string(1, text[0])};
        if (wordCharacters.find(text[0]) != wordCharacters.npos) {
            token = takeWord(text);
        } else {
            text.remove_prefix(1);
        }
        tokens.push_back({token.kind, token.text, line, isAttached, at < commentEnd,
                          token.hasSuffix, semicolons});
        semicolons += token.text == ";" && at >= commentEnd ? 1 : 0;
        isAttached = true;
    }
    return tokens;
}

} // namespace demo
