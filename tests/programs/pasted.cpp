// The parser of the explain example, on text as the tools write it.

#include "explain/pasted.hpp"
#include "support/camera.hpp"
#include "support/checks.hpp"

#include <cmath>
#include <cstring>
#include <stdexcept>

namespace {

// A way of printing 16 numbers. In `each`, @ is the number and ^ its index; in `group`, which comes
// before every fourth, ^ counts from 1.
struct Form {
    const char *opening, *group, *each, *between, *groupEnd, *closing;
    bool hasDecimalCommas = false;
};

const std::vector<Form> forms{
    {"", "", "[^]  @  float", "\n", "\n", ""},
    {"Float32Array(16) [", "", "@", ", ", ", ", "]"},
    {"(16) [", "", "@", ",", ",", "]"},
    {"", "", "^: @", "\r\n", "\r\n", "\r\nlength: 16"},
    {"tensor([", "[", "@", ", ", "],\n        ", "]], device='cuda:0')"},
    {"tf.Tensor([", "[", "@", " ", "]\n ", "]], shape=(4, 4), dtype=float32)"},
    {"", "<", "@", ", ", "> ", ">"},
    {"", "<", "@", ". ", "> ", ">", true},
    {"{ ", "{", "M^:@", " ", "} ", "} }"},
    {"", "row ^  [", "@", " ", "]\n", "]"},
    {"", "Column ^\t", "@", "\t", "\n", ""},
    {"", "", "@", ";", "\n", "", true},
    {"", "", "@", "\t", "\r", "", true},
    {"", "", "@", " ", " ", "", true},
    {"", "", "\"@\"", ",", "\n", "", true},
    {"mat4x4(", "(", "@", ", ", "), ", "))", true},
    {"# frame 88, took 1.5ms\n", "", "@", " ", "\n", " // 60 degrees"},
    {"Projection of camera 2\n", "", "@", " ", "\n", ""},
    {"[2026-12-21 16:06:43.120] [info] camera.cpp:88 projection = ", "", "@", " ", " ", ""},
    {"", "12-21 16:06:43.120  1234  5678 D Renderer: ", "@", " ", "\n", ""},
    {"", "2026-12-21 16:06:43,120 - INFO - row ^: ", "@", ", ", "\n", ""},
    {"t=12.5 frame=88 clip=[", "", "@", ",", ";", "]"},
    {"std::array<float, 16> m{", "/* ^ */ ", "@f", ", ", ",\n", "};"},
    {"", "{ ", "@f", ",", " },\n", " }"},
    {"", "", "@", " ", "\n", "\n(Filename: Assets/Probe.cs Line: 12)"},
    {"View mat\n", "", "@", " ", "\n", ""},
    {"", "", "@", "\t", "\n",
     "\n\nUnityEngine.Debug:Log (object)\nProbe:Start () (at Assets/Probe.cs:12)"},
    {"", "", "@", "\t", "\n", "\nViewer:Update () (at Assets/Level 2/Viewer.cs:40)"},
    {"", "", "@", " ", "\n", "\n  at draw (src/my 3d game/2 views/main.js:40:12)"},
    {"", "", "@", " ", " ", " 2d.js:40"},
    {"matrix(\n", "", "@", " ", " ", " main.js:40"},
    {"% 60 degrees, column 1 is x\n", "", "@", " ", "; % 1\n", ""},
    {"(", "", "@", " ", " ", " main.cpp:42)"},
    {"(proj ", "", "@", " ", " ", " at main.cpp:42)"},
    {"[GPU 50 %] proj: ", "", "@", " ", " ", ""},
    {"", "(pass #a, 9 % done) out: ", "@", " ", "\n", " % of (1 2)"},
    {"matrix( // 1) x axis, 60 degrees\n", "", "@", ", ", ",\n", ");"},
    {"columns x and y: ", "", "@", " ", " ", ""},
    {"Columns 1 through 4\n", "", "@", " ", "\n", ""},
    {"M = [", "", "@", " ", "; ", "];"},
    {"[\033[32minfo\033[m] ", "", "@", " ", " ", ""},
    {"", "\033[1;38;5;208m[warn]\033(B\033[m\033[K ", "@", " ", "\n", ""},
    {"Float32Array(16) [", "", "\033[33m@\033[39m", ", ", ", ", "]"},
    {"(at a.cs:1 b.cs:2) ", "", "@", " ", " ", " (at Level 2/c.cs:3)"},
    {"{", "", "\"m^\":@", ",", ",", "}"},
};

std::string filled(std::string_view pattern, const std::string& number, std::size_t index) {
    std::string text;
    for (const char c : pattern) {
        text += c == '@' ? number : c == '^' ? std::to_string(index) : std::string(1, c);
    }
    return text;
}

std::string printed(const Form& form, const std::vector<std::string>& numbers) {
    std::string text = form.opening;
    for (std::size_t i = 0; i < 16; ++i) {
        std::string number = numbers[i];
        std::ranges::replace(number, '.', form.hasDecimalCommas ? ',' : '.');
        text += (i % 4 == 0 ? filled(form.group, "", i / 4 + 1) : "") +
                filled(form.each, number, i) +
                (i == 15      ? form.closing
                 : i % 4 == 3 ? form.groupEnd
                              : form.between);
    }
    return text;
}

std::string errorFor(const std::string& text) {
    try {
        demo::numbersIn(text);
    } catch (const std::runtime_error& error) {
        return error.what();
    }
    return "no error";
}

} // namespace

TEST_CASE("random matrices come back from every form") {
    test::Random random;
    for (const Form& form : forms) {
        for (int round = 0; round < 200; ++round) {
            std::vector<std::string> words;
            std::vector<double> expected;
            for (int i = 0; i < 16; ++i) {
                const double scale = random.bits() % 3 == 0 ? 1 : random.logBetween(1e-7, 1e7);
                const double value = scale * double(int(random.bits() % 7) - 3);
                std::ostringstream word;
                word << std::array{std::defaultfloat, std::fixed,
                                   std::scientific}[std::size_t(round % 3)]
                     << value;
                words.push_back(word.str());
                expected.push_back(std::stod(word.str()));
            }
            const std::string text = printed(form, words);
            CAPTURE(text);
            demo::PasteNotes notes;
            const std::string byteOrderMark = round % 2 == 0 ? "" : "\xef\xbb\xbf";
            CHECK(demo::numbersIn(byteOrderMark + text, &notes) == expected);
            CHECK(notes.hasRowLabels == test::contains(form.group, "row"));
            CHECK(notes.hasColumnLabels ==
                  (test::contains(form.group, "Column") || test::contains(form.opening, "mat4x4")));
            const auto endsOnlyGroups = [&](const char* marks) {
                return std::strpbrk(form.groupEnd, marks) != nullptr &&
                       std::strpbrk(form.between, marks) == nullptr;
            };
            CHECK(notes.isGrid == (endsOnlyGroups("\r\n") || endsOnlyGroups(";")));
        }
    }
}

TEST_CASE("any bytes give numbers or a message") {
    test::Random random;
    int read = 0, rejected = 0;
    const std::vector<std::string> words(16, "-1.25");
    for (int round = 0; round < 20000; ++round) {
        // Noise alone, or a form that is more or less damaged.
        std::string bytes = round % 4 == 0 ? std::string(random.bits() % 40, ' ')
                                           : printed(forms[random.bits() % forms.size()], words);
        for (std::uint64_t hits = random.bits() % 40; hits > 0 && !bytes.empty();
             hits /= round % 4 == 0 ? 1 : 3) {
            bytes[random.bits() % bytes.size()] = char(random.bits());
            --hits;
        }
        try {
            demo::PasteNotes notes;
            const std::size_t count = demo::numbersIn(bytes, &notes).size();
            REQUIRE(notes.uncertainties.size() == count);
            ++read;
        } catch (const std::runtime_error&) {
            ++rejected;
        }
    }
    CHECK((read > 2000 && rejected > 2000));
}

TEST_CASE("what could be read two ways is rejected, with the cause") {
    CHECK(test::contains(errorFor("1.5;0\n1,5;0"), "line 2: is \"1,5\" one number or two?"));
    CHECK(test::contains(errorFor("1,920.5 0"), "one number or two?"));
    CHECK(test::contains(errorFor("0 - 1.5"), "its sign?"));
    CHECK(test::contains(errorFor("0 (0.25)"), "negative?"));
    CHECK(test::contains(errorFor("0 \xe2\x80\x94"
                                  "1.5"),
                         "cannot read"));
    CHECK(test::contains(errorFor("0,0,(2),(1)"), "negative?"));
    CHECK(test::contains(errorFor("[null, 0]"), "cannot read \"null\""));
    CHECK(test::contains(errorFor("#DIV/0!,0"), "cannot read"));
    CHECK(test::contains(errorFor("Columns 1 through 3\n1 0 0\nColumn 4\n0"), "wrapped"));
    CHECK(test::contains(errorFor("Columns 1 and 2:\n1 0\nColumns 3 and 4:\n0 0"), "wrapped"));
    CHECK(test::contains(errorFor("1e999"), "range"));
    CHECK(test::contains(errorFor("1e-999"), "range"));
}

TEST_CASE("text that is not UTF-8 gets a message that says to save it so") {
    using namespace std::string_literals;
    // These are 1 in UTF-16, in each byte order and with no mark, and -1 in Windows-1252.
    for (const std::string& bytes :
         {"\377\3761\0"s, "\376\377\0001"s, "1\0"s, "\2261"s, "0 \226 1"s}) {
        CHECK(test::contains(errorFor(bytes), "save it as UTF-8"));
    }
    // The second byte of this letter is Windows-1252's dash.
    CHECK(demo::numbersIn("\u6587: 1") == std::vector{1.0});
}

TEST_CASE("typeset signs and spaces are read as plain ones") {
    for (const std::string minus : {"\u2212", "\u2010", "\u2011", "\u2012", "\u2013", "\uff0d"}) {
        const std::string mantissa = minus + "2e", exponent = minus + "1";
        CHECK(demo::numbersIn(mantissa + exponent) == std::vector{-0.2});
        CHECK(test::contains(errorFor(minus + " 2"), "its sign?"));
    }
    for (const std::string gap : {"\u00a0", "\u2009", "\u202f", "\u2026", "\u3000", "\uff0c "}) {
        CHECK(demo::numbersIn("1" + gap + "2") == std::vector{1.0, 2.0});
    }
    for (const std::string unseen : {"\ufeff", "\u200b", "\u200e", "\u200f", "\033[0m"}) {
        CHECK(demo::numbersIn("-" + unseen + "2") == std::vector{-2.0});
    }
    CHECK(demo::numbersIn("3\uff1a-\u221e") == std::vector{-HUGE_VAL});
}

TEST_CASE("a sign is never dropped silently") {
    // The em dash, the small hyphen and the heavy minus sign have no plain form.
    for (const std::string dash : {"\u2014", "\ufe63", "\u2796"}) {
        CHECK(test::contains(errorFor(dash + "1.5"), "\"?1.5\" as a number. Retype"));
        demo::PasteNotes notes;
        CHECK(demo::numbersIn(dash + " 1.5", &notes) == std::vector{1.5});
        CHECK(test::contains(notes.choices, "unknown character before 1.5"));
    }
    // An escape sequence that was cut off takes nothing with it.
    CHECK(demo::numbersIn("\033[-1.5 \033-2") == std::vector{-1.5, -2.0});
}

TEST_CASE("numbers that were ignored on a judgment call are reported") {
    demo::PasteNotes notes;
    CHECK(demo::numbersIn("# frame 88\n17 info: 1,5 2", &notes) == std::vector{1.5, 2.0});
    CHECK((test::contains(notes.choices, ": 88 17") &&
           test::contains(notes.choices, "decimal points")));
}

TEST_CASE("a stack trace is reported, and does not stand in for a missing entry") {
    demo::PasteNotes notes;
    CHECK(demo::numbersIn("1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 1\n(at Probe.cs:12)", &notes).size() ==
          15);
    CHECK(notes.choices.ends_with(": 12"));
}

TEST_CASE("a sign or a suffix beside a comma makes it a separator") {
    CHECK(demo::numbersIn("{ 0.0f,-2.0f, 0.5f }") == std::vector{0.0, -2.0, 0.5});
    CHECK(demo::numbersIn("0,-2, 0.5") == std::vector{0.0, -2.0, 0.5});
    CHECK(demo::numbersIn("0.f,2, 0.5") == std::vector{0.0, 2.0, 0.5});
    CHECK(demo::numbersIn("0,2.f, 0.5") == std::vector{0.0, 2.0, 0.5});
}

TEST_CASE("a number's uncertainty is half its last digit, counting zeros that were dropped") {
    const auto uncertainties = [](const char* text) {
        demo::PasteNotes notes;
        demo::numbersIn(text, &notes);
        return glm::dvec3(notes.uncertainties.at(0), notes.uncertainties.at(1),
                          notes.uncertainties.at(2));
    };
    CHECK(test::within(1e-15, uncertainties("0.001042 -1.000000 0.000000"), glm::dvec3(5e-7)));
    CHECK(test::within(1e-15, uncertainties("0.00104167 -1 0"), glm::dvec3(5e-9, 5e-6, 0)));
    CHECK(test::within(1e-15, uncertainties("1.042e-03 -1.000e+00 0.000e+00"),
                       glm::dvec3(5e-7, 5e-4, 0)));
    CHECK(uncertainties("1.5 0.1 0") == glm::dvec3(0));
    // A small number borrows no digits from its neighbors, and nor does one beside trailing zeros.
    CHECK(test::within(1e-15, uncertainties("-0.00001 4.31592E-06 -1"),
                       glm::dvec3(5e-6, 5e-12, 5e-6)));
    CHECK(test::within(1e-15, uncertainties("-0.001 0.9742786 1.5"), glm::dvec3(5e-4, 5e-8, 5e-7)));
    CHECK(test::within(1e-15, uncertainties("1.73 0.10000 -1"), glm::dvec3(5e-3, 5e-6, 5e-5)));
}

TEST_CASE("numbers are found however they were pasted") {
    const char* const gdb =
        "$12 = {value = {{{x = 1.5, r = 1.5, s = 1.5}, {y = 0, g = 0, t = 0}, {z = -0.25, b = "
        "-0.25, p = -0.25}, {w = 0.001, a = 0.001, q = 0.001}}}}";
    for (const char* text : {
             "1.5 0 -0.25 1e-3",
             "1.5f, 0.f, -.25F, +1E-03f",
             "mat4x4((1.500000, 0.000000), (-0.250000, 0.001000))",
             "glm::mat<4, 4, float, (glm::qualifier)0>{{1.5, 0},\r\n\t{-0.25, 0.001}};",
             "[[1.5 0.]\n [−0.25 1.e-03]]",
             "4×4 Matrix{Float64}:\n 1.5 0.0 -0.25 0.001",
             gdb,
             "0x00007ff6a1b2 [0] {x=1.5 r=1.5 s=1.5 ...} [1] 0.0 float [2] -0.25 [3] 0.001",
             "projection.row0\t1.50, 0.00\tfloat4\nprojection.row1\t-0.25, 0.001\tfloat4",
             "Row 0: 1.5 | 0\nRow 1: -0.25 | 0.001",
             "m00=1.5 m01=0 _11=-0.25 .w=0.001",
         }) {
        CAPTURE(text);
        CHECK(demo::numbersIn(text) == std::vector{1.5, 0.0, -0.25, 0.001});
    }
}

TEST_CASE("NaN and infinity count as numbers") {
    const std::vector<double> numbers = demo::numbersIn("-nan(ind), NaN, -inf, Infinity, info");
    REQUIRE(numbers.size() == 4);
    CHECK((std::isnan(numbers[0]) && std::isnan(numbers[1])));
    CHECK((numbers[2] == -HUGE_VAL && numbers[3] == HUGE_VAL));
}

TEST_CASE("a whole file in place of a matrix is rejected") {
    CHECK(demo::numbersIn(std::string(8000, '0')).size() == 1);
    CHECK_THROWS_AS(demo::numbersIn(std::string(300000, '0')), std::runtime_error);
}

TEST_CASE("a mistyped number is not ignored") {
    for (const char* text :
         {"1.2.3", "1O0", "1e", "3-4", "-x", "1.5-", "1/3", "50%", "(2/width)"}) {
        CAPTURE(text);
        CHECK_THROWS_AS(demo::numbersIn(text), std::runtime_error);
    }
}
