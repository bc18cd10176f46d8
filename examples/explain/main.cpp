// Black or upside-down screen? Paste the matrix, and read what the GPU does with it.

#include "pasted.hpp"

#include <frusta/inspect.hpp>

#include <iostream>
#include <map>
#include <sstream>
#include <stdexcept>

namespace {

const char* const usage = R"(Usage: explain CONVENTION [--rows | --columns] [NUMBERS...]

Says what a GPU will do with a projection matrix.

  CONVENTION  vulkan, openGL, direct3D, metal or webGPU, followed by any of
              .reversedZ, .leftHanded, .yUp and .zeroToOne
  NUMBERS     16 of them, as a debugger, glm::to_string or a frame capture shows them.
              Without any, they are read from standard input.
  --rows      They come row by row, as on paper. This is assumed for labels such as "row 0",
              and for groups of four on their own lines or between semicolons, unless
              those fit better as columns.
  --columns   They come column by column, as glm stores them. This is assumed otherwise.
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

// Stops one byte past the limit, which is enough for the parser to reject it.
std::string standardInput() {
    std::string text(demo::maximumPasteBytes + 1, '\0');
    std::cin.read(text.data(), std::streamsize(text.size()));
    text.resize(std::size_t(std::cin.gcount()));
    return text;
}

enum class Order : std::uint8_t { Rows, Columns };

std::string explainInOrder(Order order, const std::vector<double>& numbers,
                           const demo::PasteNotes& notes, frusta::Convention convention) {
    glm::dmat4 matrix(0), uncertainty(0);
    for (int i = 0; i < 16; ++i) {
        const int column = order == Order::Rows ? i % 4 : i / 4;
        const int row = order == Order::Rows ? i / 4 : i % 4;
        matrix[column][row] = numbers[std::size_t(i)];
        uncertainty[column][row] = notes.uncertainties[std::size_t(i)];
    }
    // A matrix in your own program has all its digits, and needs no third argument.
    return frusta::explain(matrix, convention, uncertainty);
}

// How strongly an explanation suggests that the numbers were read in the wrong order: 2 if its
// verdict is that the matrix is transposed, or a view matrix's transpose, and 1 if that is only
// another reading. It is -1 if it recognizes a view matrix or an inverse, whose transposes often
// pass for odd cameras. This leans on the wording, which tests/programs keeps in step.
int suspicionOfTransposing(const std::string& explanation) {
    if (explanation.starts_with("Is this a view matrix, or a model matrix? Its transpose")) {
        return 2;
    }
    const std::size_t at = explanation.find("The matrix is transposed");
    if (at != std::string::npos) {
        return at == 0 ? 2 : 1;
    }
    return explanation.find("Is this a") != std::string::npos ? -1 : 0;
}

// Says what to do with the smaller matrices of computer vision.
std::string adviceForSmaller(const std::vector<double>& numbers) {
    if (numbers.size() == 9 && numbers.back() == 1) {
        return "\nIf these are a camera's 3 x 3 intrinsics, see perspectiveFromIntrinsics in "
               "docs/cameras.md.";
    }
    return numbers.size() == 12
               ? "\nIf this is a 3 x 4 camera matrix, see its recipe in docs/recipes.md."
               : "";
}

void explain(std::vector<std::string> arguments) {
    const bool hasRowsOption = std::erase(arguments, "--rows") > 0;
    const bool hasColumnsOption = std::erase(arguments, "--columns") > 0;
    if (hasRowsOption && hasColumnsOption) {
        throw std::runtime_error("pass --rows or --columns, not both");
    }
    const frusta::Convention convention = conventionNamed(arguments.empty() ? "" : arguments[0]);
    std::string text;
    for (std::size_t i = 1; i < arguments.size(); ++i) {
        if (arguments[i].starts_with("--")) {
            throw std::runtime_error("unknown option " + arguments[i] + "; see --help");
        }
        // An argument that was quoted is a line.
        text += arguments[i] + (arguments[i].find(' ') == std::string::npos ? ' ' : '\n');
    }
    demo::PasteNotes notes;
    const std::vector<double> numbers =
        demo::numbersIn(text.empty() ? standardInput() : text, &notes);
    if (numbers.size() != 16) {
        std::ostringstream found;
        for (std::size_t i = 0; i < numbers.size() && i < 40; ++i) {
            found << (i == 0 ? ": " : " ") << numbers[i];
        }
        throw std::runtime_error("a matrix has 16 numbers, but this has " +
                                 std::to_string(numbers.size()) + found.str() +
                                 (numbers.size() > 40 ? " ..." : "") + adviceForSmaller(numbers) +
                                 notes.choices);
    }

    const std::string asRows = explainInOrder(Order::Rows, numbers, notes, convention);
    const std::string asColumns = explainInOrder(Order::Columns, numbers, notes, convention);
    if (hasRowsOption || (!hasColumnsOption && notes.hasRowLabels)) {
        std::cout << asRows << "\nRead 16 numbers row by row.";
    } else if (hasColumnsOption || notes.hasColumnLabels || !notes.isGrid) {
        std::cout << asColumns
                  << "\nRead 16 numbers column by column, as glm stores them (or try --rows).";
    } else if (suspicionOfTransposing(asRows) > suspicionOfTransposing(asColumns)) {
        std::cout
            << asColumns
            << "\nRead the four groups column by column, as glm stores them. As rows, the matrix "
               "would be transposed (try --rows).";
    } else {
        // Unity, Blender and NumPy print a matrix as it is written on paper.
        const bool fitsOnlyAsRows =
            suspicionOfTransposing(asColumns) > suspicionOfTransposing(asRows);
        std::cout << asRows << "\nRead the four groups row by row, as on paper"
                  << (fitsOnlyAsRows
                          ? ". As columns, the matrix would be transposed (try --columns)."
                          : " (or try --columns).");
    }
    std::cout << notes.choices << '\n';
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
