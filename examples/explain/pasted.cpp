// Finds a matrix's values among the tokens of pasted text, and how precisely each was printed.
//
// The rule: a number is a value unless it is a label. It is a label if it
//   - counts or names something: [3], (16), "3:", "row 3", 'cuda:0', shape=(4, 4);
//   - is part of a type: mat<4, 4, float>;
//   - repeats a vector's member under another name: x = 1, r = 1, s = 1;
//   - lies in a comment, in a line's prefix ("88 info: "), in a source location ("Probe.cs:12"), or
//     among named numbers before or after the matrix.
// The last kind is a judgment call, and is reported.

#include "pasted.hpp"

#include "tokens.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <stdexcept>
#include <string_view>

namespace demo {
namespace {

bool isOneOf(std::string_view text, std::initializer_list<std::string_view> some) {
    return std::ranges::find(some, text) != some.end();
}

bool isUnsignedInteger(const Token& token) {
    return token.kind == Token::Number &&
           token.text.find_first_not_of("0123456789") == std::string::npos;
}

// Whether a word ends in an extension of two letters or more. A member such as .x or .m01 does not.
bool isFileName(const std::string& word) {
    const std::size_t dot = word.find_last_not_of("abcdefghijklmnopqrstuvwxyz");
    return dot != std::string::npos && word[dot] == '.' && word.size() - dot > 2;
}

[[noreturn]] void reject(const Token& token, const std::string& before, const std::string& after) {
    throw std::runtime_error("line " + std::to_string(token.line) + ": " + before + '"' +
                             token.text.substr(0, 40) + '"' + after);
}

// Marks every number that is a label, in several passes over the tokens. The values are the rest.
class Scanner {
public:
    Scanner(const std::string& bytes, PasteNotes& notes) : tokens_(tokensOf(bytes)), notes_(notes) {
        for (int i = 0; i < count(); ++i) {
            if (at(i).isInComment) {
                ignoreNumber(i);
            }
        }
        std::erase_if(tokens_, [](const Token& token) { return token.isInComment; });
        for (int i = 0; i < count(); ++i) {
            markLabelsAt(i);
        }
        for (int first = 0, end = 0; first < count(); first = end) {
            while (at(end).line == at(first).line) {
                ++end;
            }
            ignoreLinePrefix(first, end);
        }
        joinDecimalCommas();
        ignoreSpareNamedNumbers();
        noteUnknownSigns();
        if (!ignored_.empty()) {
            notes_.choices += "\nIgnored, as part of a comment or of the text around the matrix:" +
                              ignored_.substr(0, 200);
        }
    }

    [[nodiscard]] std::vector<Token> values() const {
        std::vector<Token> found;
        for (int i = 0; i < count(); ++i) {
            if (at(i).kind == Token::Mistyped) {
                const bool hasUnknown = at(i).text.find('?') != std::string::npos;
                reject(at(i), "cannot read ",
                       hasUnknown ? " as a number. Retype what is shown as ?" : " as a number");
            }
            if (!isValue(i)) {
                continue;
            }
            if (at(i - 1).text == "-" && at(i - 1).line == at(i).line) {
                reject(at(i), "is the dash before ", " its sign? Close the gap, or remove it");
            }
            if (at(i - 1).text == "(" && at(i + 1).text == ")" && at(i).text[0] != '-' &&
                !(at(i - 1).isAttached && isName(i - 2))) {
                reject(at(i), "do the brackets around ",
                       " make it negative? Write a sign, or remove them");
            }
            found.push_back(at(i));
        }
        return found;
    }

private:
    [[nodiscard]] int count() const { return int(tokens_.size()); }
    [[nodiscard]] const Token& at(int i) const {
        static const Token outside;
        return i >= 0 && i < count() ? tokens_[std::size_t(i)] : outside;
    }
    [[nodiscard]] bool isValue(int i) const { return at(i).kind == Token::Number; }
    [[nodiscard]] bool isName(int i) const { return at(i).kind == Token::Word; }
    // Whether the token is the colon or equals sign after a name. C++'s :: does not count.
    [[nodiscard]] bool isColon(int i) const {
        return at(i).text == "=" ||
               (at(i).text == ":" && at(i - 1).text != ":" && at(i + 1).text != ":");
    }
    // The word that introduces a number, if any.
    [[nodiscard]] std::string nameOf(int i) const {
        const int name = isColon(i - 1) ? i - 2 : i - 1;
        return isName(name) ? at(name).text : "";
    }

    void makeLabel(int first, int last) {
        for (int i = first; i <= last && i < count(); ++i) {
            if (at(i).kind != Token::Mark) {
                tokens_[std::size_t(i)].kind = Token::Word;
            }
        }
    }
    // Makes a number a label, and records it for the user to check.
    void ignoreNumber(int i) {
        if (isValue(i) || at(i).kind == Token::Mistyped) {
            ignored_ += ' ' + at(i).text;
            makeLabel(i, i);
        }
    }

    // Ignores a file's name and the line number after it, which is at `last`. A path may have
    // spaces, as in "(at Level 2/Probe.cs:12)", so in brackets it is taken to start at the opening
    // one. Two numbers in a row are no part of a path, though, and nor is an earlier location.
    void ignoreLocation(int last) {
        int open = last;
        while (open > lastLocation_ && at(open - 1).line == at(last).line &&
               !isOneOf(at(open).text, {"(", ")", ","}) && !(isValue(open) && isValue(open - 1))) {
            --open;
        }
        for (int i = at(open).text == "(" ? open : last - 2; i <= last; ++i) {
            ignoreNumber(i);
        }
        lastLocation_ = last;
    }

    // Returns where the bracket at `open` closes, or `open` if not within 40 tokens, which is more
    // than a matrix type's template arguments take.
    [[nodiscard]] int closing(int open, std::string_view close) const {
        for (int i = open + 1, depth = 1; i < open + 40; ++i) {
            depth += at(i).text == at(open).text ? 1 : at(i).text == close ? -1 : 0;
            if (depth == 0) {
                return i;
            }
        }
        return open;
    }

    // Whether the word at `i` is `name` with an index: row1, row 1, row[1], m.row1 or m_row1.
    [[nodiscard]] bool isNumberedLabel(int i, const std::string& name) const {
        std::string_view stem = at(i).text;
        const bool isNumbered = stem.back() >= '0' && stem.back() <= '4';
        stem.remove_suffix(isNumbered ? 1 : 0);
        return (stem == name || stem.ends_with('.' + name) || stem.ends_with('_' + name)) &&
               (isNumbered || isUnsignedInteger(at(i + 1)) || at(i + 1).text == "[");
    }

    // Applies the first three kinds of label at the top of this file, and notes labels of rows and
    // columns.
    void markLabelsAt(int i) {
        const Token& token = at(i);
        const std::string& before = at(i - 1).text;
        if (token.text == "<" && token.isAttached && isName(i - 1)) {
            const int end = closing(i, ">");
            const auto first = tokens_.begin() + i;
            if (std::any_of(first, first + (end - i),
                            [](const Token& t) { return t.kind == Token::Word; })) {
                makeLabel(i, end);
            }
        } else if (token.text == "(" &&
                   (isOneOf(nameOf(i), {"shape", "size"}) || isColon(closing(i, ")") + 1))) {
            makeLabel(i, closing(i, ")"));
        } else if (token.text == "columns" && isOneOf(at(i + 2).text, {"through", "and"}) &&
                   isOneOf(at(i + 3).text, {"2", "3"})) {
            // A block that ends before the fourth column has the rest of its rows below it.
            reject(token, "the heading ",
                   " shows that the display was wrapped. In MATLAB or Octave, paste mat2str(M)");
        } else if (isName(i)) {
            notes_.hasRowLabels |= isNumberedLabel(i, "row");
            notes_.hasColumnLabels |= isNumberedLabel(i, "col") || isNumberedLabel(i, "column") ||
                                      isOneOf(token.text, {"mat4", "mat4x4", "dmat4", "dmat4x4"}) ||
                                      (token.text == "mat" && at(i + 1).text == "<");
        } else if (isUnsignedInteger(token)) {
            const bool isAlone =
                (before == "[" && at(i + 1).text == "]") ||
                (before == "(" && at(i + 1).text == ")" && (token.text == "16" || isName(i - 2)));
            const bool isCounted = isOneOf(before, {"row", "col", "column"}) ||
                                   isOneOf(nameOf(i), {"frame", "size", "length", "capacity"});
            const bool isInName =
                before == ":" && token.isAttached &&
                (isOneOf(at(i - 3).text, {"'", "\""}) && isName(i - 2) && at(i - 1).isAttached);
            if (before == ":" && token.isAttached && isFileName(at(i - 2).text)) {
                ignoreLocation(i);
            } else if (isAlone || isCounted || isInName || isColon(i + 1)) {
                makeLabel(i, i);
            }
        }
        if (isValue(i) && isColon(i - 1)) {
            const std::string name = nameOf(i);
            if (isOneOf(name, {"x", "y", "z", "w"})) {
                lastMemberValue_ = token.text;
            } else if (isOneOf(name, {"r", "g", "b", "a", "s", "t", "p", "q"}) &&
                       token.text == lastMemberValue_) {
                makeLabel(i, i);
            }
        }
    }

    // A line's prefix runs to the first colon after a word, if values or the line's end follow it.
    void ignoreLinePrefix(int first, int end) {
        int colon = first;
        while (colon < end && !(isColon(colon) && isName(colon - 1))) {
            ++colon;
        }
        bool introduces = colon == end - 1;
        for (int i = colon; i < end; ++i) {
            introduces = introduces || isValue(i);
        }
        for (int i = first; introduces && i < colon; ++i) {
            ignoreNumber(i);
        }
    }

    // A comma between two numbers is a decimal one, unless the text has one that cannot be: 1,0,0
    // or 1,-2 or 1.5f,2. Between quotation marks it always is.
    void joinDecimalCommas() {
        const auto joins = [&](int i) {
            return at(i).text == "," && at(i).isAttached && at(i + 1).isAttached &&
                   isValue(i - 1) && isValue(i + 1);
        };
        bool areSeparators = false, hasPoint = false, isJoined = false;
        for (int i = 0; i < count(); ++i) {
            const bool cannotBeDecimal = joins(i + 2) || at(i + 1).text.find_first_of("+-") == 0 ||
                                         at(i - 1).hasSuffix || at(i + 1).hasSuffix;
            areSeparators = areSeparators || (joins(i) && cannotBeDecimal);
            hasPoint = hasPoint || (isValue(i) && at(i).text.find('.') < at(i).text.size() - 1);
        }
        for (int i = 0; i < count(); ++i) {
            const bool isQuoted = at(i - 2).text == "\"" && at(i + 2).text == "\"";
            if (!joins(i) || (areSeparators && !isQuoted)) {
                continue;
            }
            Token& whole = tokens_[std::size_t(i - 1)];
            const std::string& fraction = at(i + 1).text;
            if (hasPoint || fraction.find_first_of("0123456789") != 0 ||
                whole.text.find_first_of(".en") != std::string::npos) {
                whole.text += ',' + fraction;
                reject(whole, "is ",
                       " one number or two? Use a decimal point, or a space after the comma");
            }
            whole.text += '.' + fraction.substr(0, fraction.find('.'));
            makeLabel(i + 1, i + 1);
            isJoined = true;
        }
        if (isJoined) {
            notes_.choices += "\nTook the commas between digits for decimal points.";
        } else if (areSeparators && !hasPoint) {
            notes_.choices += "\nTook every comma for a separator, and none for a decimal point.";
        }
    }

    // A heading ("t = 12.5, camera 2") or a log's footer ("Line: 12") has numbers to spare,
    // each with a name of its own. The matrix then ends at the last number that has none.
    void ignoreSpareNamedNumbers() {
        std::vector<int> places;
        std::size_t end = 0;
        for (int i = 0; i < count(); ++i) {
            if (isValue(i)) {
                places.push_back(i);
                end = nameOf(i).empty() ? places.size() : end;
            }
        }
        if (end < 16) {
            return;
        }
        // The matrix must not start in the middle of a run of numbers.
        const int start = places[end - 16], before = end > 16 ? places[end - 17] : -1;
        bool isApart = at(before).line != at(start).line;
        for (int i = before; i < start; ++i) {
            isApart = isApart || isName(i);
        }
        places.erase(places.begin() + std::ptrdiff_t(end - 16),
                     places.begin() + std::ptrdiff_t(end));
        if (isApart && std::ranges::none_of(places, [&](int i) { return nameOf(i).empty(); })) {
            for (const int i : places) {
                ignoreNumber(i);
            }
        }
    }

    // An unknown character before a value is most often a table's border, but may be a dash.
    void noteUnknownSigns() {
        for (int i = 0; i < count(); ++i) {
            if (isValue(i) && at(i - 1).text == "?" && at(i - 1).line == at(i).line) {
                notes_.choices += "\nSkipped an unknown character before " +
                                  at(i).text.substr(0, 40) +
                                  ", and any others like it. If one is a minus sign, retype it.";
                return;
            }
        }
    }

    std::vector<Token> tokens_;
    PasteNotes& notes_;
    std::string ignored_;
    std::string lastMemberValue_; // The text of the last x, y, z or w.
    int lastLocation_ = 0;        // Where the last source location ended.
};

// How a number was printed.
struct NumberFormat {
    double lastPlace = 1; // What 1 in its last digit is worth.
    int significant = 0;
    bool hasExponent;
    bool isPadded = false; // With zeros, so that it shows every digit that was kept.

    explicit NumberFormat(const std::string& text)
        : hasExponent(text.find('e') != std::string::npos) {
        const std::string mantissa = text.substr(0, text.find('e'));
        const std::size_t point = mantissa.find('.');
        const double decimals =
            point == std::string::npos ? 0 : double(mantissa.size() - point - 1);
        const double exponent = hasExponent ? std::strtod(&text[mantissa.size() + 1], nullptr) : 0;
        lastPlace = std::pow(10.0, exponent - decimals);
        for (const char c : mantissa) {
            significant += (c > '0' && c <= '9') || (c == '0' && significant > 0) ? 1 : 0;
        }
        isPadded = decimals > 1 && mantissa.back() == '0';
    }
};

// Each value is as uncertain as its own digits: by half a unit of the last one. There are two
// exceptions, for printers that drop trailing zeros, and for people.
//   - A short number such as -1 or 1.5 is taken to be as precise as the longest of the others.
//     That does not go for one under 0.01, which is what a fixed count of decimals leaves of a long
//     number, or for a fraction in text that shows its trailing zeros.
//   - If every number is short, they were typed, and are exact.
std::vector<double> uncertaintiesOf(const std::vector<Token>& values,
                                    const std::vector<double>& numbers) {
    double finestDecimal = 1;
    int mostDigits = 0;
    bool showsTrailingZeros = false;
    for (const Token& value : values) {
        const NumberFormat format(value.text);
        finestDecimal =
            format.hasExponent ? finestDecimal : std::min(finestDecimal, format.lastPlace);
        mostDigits = std::max(mostDigits, format.significant);
        showsTrailingZeros = showsTrailingZeros || format.isPadded;
    }
    std::vector<double> uncertainties(values.size(), 0);
    if (mostDigits <= 2 && !showsTrailingZeros) {
        return uncertainties;
    }
    for (std::size_t i = 0; i < values.size(); ++i) {
        const NumberFormat format(values[i].text);
        const double size = std::abs(numbers[i]);
        if (size == 0 || !std::isfinite(size)) {
            // Only a fixed count of decimals prints a small number as zero.
            uncertainties[i] = format.isPadded && !format.hasExponent ? format.lastPlace / 2 : 0;
            continue;
        }
        const bool mayHaveDroppedZeros =
            size >= 0.01 && (format.lastPlace == 1 || !showsTrailingZeros);
        const double byDigits = std::pow(10.0, std::floor(std::log10(size)) + 1 - mostDigits);
        const double likeTheLongest =
            finestDecimal < 1 ? std::max(finestDecimal, byDigits) : byDigits;
        uncertainties[i] =
            (mayHaveDroppedZeros ? std::min(format.lastPlace, likeTheLongest) : format.lastPlace) /
            2;
    }
    return uncertainties;
}

// Whether there are 16 values, and `group` changes after every fourth and nowhere else.
bool isGrid(const std::vector<Token>& values, int Token::* group) {
    for (std::size_t i = 1; i < values.size(); ++i) {
        if ((values[i].*group != values[i - 1].*group) != (i % 4 == 0)) {
            return false;
        }
    }
    return values.size() == 16;
}

} // namespace

std::vector<double> numbersIn(const std::string& bytes, PasteNotes* notes) {
    if (bytes.size() > maximumPasteBytes) {
        throw std::runtime_error("that is far more text than a matrix of 16 numbers");
    }
    PasteNotes found;
    const std::vector<Token> values = Scanner(bytes, found).values();
    std::vector<double> numbers;
    for (const Token& value : values) {
        numbers.push_back(std::strtod(value.text.c_str(), nullptr));
        const bool isLost = numbers.back() == 0
                                ? NumberFormat(value.text).significant > 0
                                : std::isinf(numbers.back()) && !value.text.ends_with("inf");
        if (isLost) {
            reject(value, "", " is out of a double's range");
        }
    }
    found.uncertainties = uncertaintiesOf(values, numbers);
    found.isGrid = isGrid(values, &Token::line) || isGrid(values, &Token::semicolons);
    if (notes != nullptr) {
        *notes = found;
    }
    return numbers;
}

} // namespace demo
