// The tokenizer: reduces UTF-8 text to lower-case ASCII, and cuts that into tokens.

#include "tokens.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <optional>
#include <stdexcept>
#include <string_view>

namespace demo {
namespace {

constexpr std::string_view digits = "0123456789";

// Removes the characters in `some` from the front of the text, and returns how many there were.
std::size_t skip(std::string_view& text, std::string_view some,
                 std::size_t maximumCount = std::string_view::npos) {
    const std::size_t count = std::min({text.find_first_not_of(some), text.size(), maximumCount});
    text.remove_prefix(count);
    return count;
}

// Removes a typeset sign or space from the front of the text, and returns its plain form.
std::optional<std::string_view> takeTypeset(std::string_view& text) {
    static const std::vector<std::pair<std::string_view, std::vector<std::string_view>>> table{
        {"\n", {"\r\n", "\r"}},
        {"-", {"\u2212", "\u2010", "\u2011", "\u2012", "\u2013", "\uff0d"}}, // Minus and dashes.
        {" ", {"\u00a0", "\u2009", "\u202f", "\u3000", "\u2026"}}, // The last is an ellipsis.
        {"", {"\ufeff", "\u200b", "\u200e", "\u200f"}},            // These have no width.
        {",", {"\uff0c"}},
        {":", {"\uff1a"}},
        {"inf", {"\u221e"}},
        {"x", {"\u00d7"}}}; // As in 4x4.
    for (const auto& [plain, forms] : table) {
        for (const std::string_view form : forms) {
            if (text.starts_with(form)) {
                text.remove_prefix(form.size());
                return plain;
            }
        }
    }
    return std::nullopt;
}

// Removes a terminal's escape sequence from the front of the text, and returns whether it had one.
// A color is ESC [ 1;32 m, and some programs send ESC ( B when they reset it.
bool skipEscapeSequence(std::string_view& text) {
    if (!text.starts_with("\033[") && !text.starts_with("\033(")) {
        return false;
    }
    std::string_view rest = text.substr(2);
    skip(rest, "0123456789;:?");
    if (rest.empty() || std::isalpha(std::uint8_t(rest[0])) == 0) {
        return false;
    }
    text = rest.substr(1);
    return true;
}

// Returns lower-case ASCII. Typeset signs and spaces become plain ones, and a run of any other
// characters becomes a '?'.
std::string plainTextOf(std::string_view text) {
    std::string plain;
    while (!text.empty()) {
        const auto byte = std::uint8_t(text[0]);
        const bool isInRun = plain.ends_with('?');
        // UTF-16 has zero bytes. Windows-1252 has its dashes where UTF-8 starts no character.
        if (byte == 0 || (byte >= 0x80 && byte < 0xc0 && !isInRun)) {
            throw std::runtime_error(
                "this is not UTF-8 text. If it is UTF-16 or Windows-1252, save it as UTF-8");
        }
        if (const std::optional<std::string_view> typeset = takeTypeset(text)) {
            plain += *typeset;
        } else if (!skipEscapeSequence(text)) {
            if (byte < 0x80 || !isInRun) {
                plain += byte < 0x80 ? char(std::tolower(byte)) : '?';
            }
            text.remove_prefix(1);
        }
    }
    return plain;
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

// Returns, for each place in the text, whether it lies between brackets that open and close on its
// line, with no other bracket between them.
std::vector<bool> placesInBrackets(std::string_view text) {
    constexpr std::string_view bounds = "[]()\n";
    std::vector<bool> places(text.size());
    for (std::size_t open = text.find_first_of(bounds); open != text.npos;) {
        const std::size_t next = text.find_first_of(bounds, open + 1);
        if (next != text.npos && ((text[open] == '[' && text[next] == ']') ||
                                  (text[open] == '(' && text[next] == ')'))) {
            std::fill_n(places.begin() + std::ptrdiff_t(open), next - open, true);
        }
        open = next;
    }
    return places;
}

// Whether the text starts with a comment that runs to the end of the line. A % or a # starts none
// inside a tag such as "[GPU 50 %]".
bool startsWithLineComment(std::string_view text, bool isInBrackets) {
    const bool isHash =
        text[0] == '#' && !startsLike(text, "#9") && !startsWithSpreadsheetError(text);
    return text.starts_with("//") || ((text[0] == '%' || isHash) && !isInBrackets);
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
    const std::vector<bool> isInBrackets = placesInBrackets(plain);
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
        } else if (at >= commentEnd && startsWithLineComment(text, isInBrackets[at])) {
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
