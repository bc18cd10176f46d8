#include "pasted.hpp"

#include <cstdlib>
#include <regex>
#include <stdexcept>

namespace demo {

std::vector<double> numbersIn(std::string text) {
    if (text.size() > 8000) { // std::regex takes stack in proportion to a match.
        throw std::runtime_error("that is far more text than a matrix of 16 numbers");
    }
    const auto replace = [&](const char* pattern, const char* with) {
        text = std::regex_replace(text, std::regex(pattern, std::regex::icase), with);
    };
    replace("\xe2\x88\x92", "-"); // The minus sign of typeset pages.
    replace(R"(<[^<>]*>|\[\d\]|0x[0-9a-f]+|\$\d+|\b\d+\s*:|\.\.\.)", " ");
    // Debuggers show each member of glm's vectors three times over: x = 1, r = 1, s = 1.
    replace(R"((\b[xyzw]\s*=\s*[^,\s]+)[,\s]+[rgba]\s*=\s*[^,\s]+[,\s]+[stpq]\s*=\s*[^,\s}]+)",
            "$1");

    const std::regex word(R"([-+]?[\w.#]+([-+]\d+\w*)?)");
    const std::regex name(R"([a-z_].*|\.[a-z_].*|\.)", std::regex::icase);
    const std::regex number(R"([-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?f?|nan|inf|infinity))",
                            std::regex::icase);
    std::vector<double> numbers;
    for (std::sregex_iterator i(text.begin(), text.end(), word), end; i != end; ++i) {
        const std::string found = i->str();
        if (std::regex_match(found, number)) {
            numbers.push_back(std::strtod(found.c_str(), nullptr));
        } else if (!std::regex_match(found, name)) {
            throw std::runtime_error("cannot read \"" + found + "\" as a number");
        }
    }
    return numbers;
}

} // namespace demo
