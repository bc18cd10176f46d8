// Black or upside-down screen? Paste the matrix, and read what the GPU does with it.

#include "support/pasted.hpp"

#include <frusta/inspect.hpp>

#include <iostream>
#include <iterator>
#include <map>
#include <sstream>
#include <stdexcept>

namespace {

const char* const usage = R"(Usage: explain CONVENTION [--rows] [NUMBERS...]

Says what a GPU will do with a projection matrix.

  CONVENTION  vulkan, openGL, direct3D, metal or webGPU, followed by any of
              .reversedZ, .leftHanded, .yUp and .zeroToOne
  NUMBERS     16 of them, as a debugger, glm::to_string or a frame capture shows them,
              column by column. Without any, they are read from standard input.
  --rows      They come row by row, as on paper. Labels such as row0 imply this.
)";

std::string lowerCase(std::string text) {
    for (char& letter : text) {
        letter = char(std::tolower(static_cast<unsigned char>(letter)));
    }
    return text;
}

frusta::Convention conventionNamed(std::string text) {
    using frusta::Convention;
    const std::map<std::string, Convention> presets{{"vulkan", frusta::vulkan},
                                                    {"opengl", frusta::openGL},
                                                    {"direct3d", frusta::direct3D},
                                                    {"metal", frusta::metal},
                                                    {"webgpu", frusta::webGPU}};
    const std::map<std::string, Convention (Convention::*)() const> changes{
        {"reversedz", &Convention::reversedZ},
        {"lefthanded", &Convention::leftHanded},
        {"yup", &Convention::yUp},
        {"zerotoone", &Convention::zeroToOne}};
    const std::runtime_error unknown("unknown convention \"" + text + "\"; see --help");

    std::erase_if(text, [](char letter) { return letter == '(' || letter == ')'; });
    std::istringstream words(lowerCase(text));
    std::string word;
    if (!std::getline(words, word, '.') || !presets.contains(word)) {
        throw std::runtime_error(unknown);
    }
    Convention convention = presets.at(word);
    while (std::getline(words, word, '.')) {
        if (!changes.contains(word)) {
            throw std::runtime_error(unknown);
        }
        convention = (convention.*changes.at(word))();
    }
    return convention;
}

void explain(std::vector<std::string> arguments) {
    bool byRows = std::erase(arguments, "--rows") > 0;
    const frusta::Convention convention = conventionNamed(arguments.empty() ? "" : arguments[0]);
    std::string text;
    for (std::size_t i = 1; i < arguments.size(); ++i) {
        if (arguments[i].starts_with("--")) {
            throw std::runtime_error("unknown option " + arguments[i] + "; see --help");
        }
        text += arguments[i] + ' ';
    }
    if (text.empty()) {
        text.assign(std::istreambuf_iterator<char>(std::cin), {});
    }
    const std::vector<double> numbers = demo::numbersIn(text);
    if (numbers.size() != 16) {
        std::ostringstream found;
        for (const double number : numbers) {
            found << ' ' << number;
        }
        throw std::runtime_error("a matrix has 16 numbers, but this has " +
                                 std::to_string(numbers.size()) + (numbers.empty() ? "" : ":") +
                                 found.str());
    }

    byRows = byRows || lowerCase(text).find("row0") != std::string::npos ||
             lowerCase(text).find("row 0") != std::string::npos;
    glm::dmat4 matrix(0);
    for (int i = 0; i < 16; ++i) {
        (byRows ? matrix[i % 4][i / 4] : matrix[i / 4][i % 4]) = numbers[std::size_t(i)];
    }
    std::cout << (byRows
                      ? "Read 16 numbers row by row.\n"
                      : "Read 16 numbers column by column, as glm stores them (or try --rows).\n");

    std::cout << frusta::explain(matrix, convention);
}

} // namespace

int main(int argc, char** argv) {
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    for (const std::string& argument : arguments) {
        if (argument == "--help" || argument == "-h") {
            std::cout << usage;
            return 0;
        }
    }
    if (arguments.empty()) {
        std::cerr << usage;
        return 1;
    }
    try {
        explain(arguments);
    } catch (const std::exception& error) {
        std::cerr << "explain: " << error.what() << '\n';
        return 1;
    }
}
