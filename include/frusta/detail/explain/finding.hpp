// What explain() can say of a matrix. ranking.hpp and diagnosis.hpp make the findings, each in one
// `if` that holds its test, its Role and its sentences.
//
// People change working code on explain's word, so a false accusation is worse than silence. What
// a sound camera can show is no fault. A planar reflection looks like a flip, and does get one.

#ifndef FRUSTA_DETAIL_EXPLAIN_FINDING_HPP
#define FRUSTA_DETAIL_EXPLAIN_FINDING_HPP

#include <cstdint>
#include <string>

namespace frusta::detail {

// What a finding means to the caller, which decides where the text puts it.
enum class Role : std::uint8_t {
    Fault,     // Something is wrong. It takes the place of "No problems found".
    Condition, // It is right for some callers, and a fault for the rest.
    Question,  // A mistake that is likelier than the verdict, and so comes before it.
    Hint,      // A mistake that fits too. It comes after the verdict, and accuses nobody.
};

// One thing that explain() has noticed, in whole sentences.
struct Finding {
    Role role;
    std::string text;
};

} // namespace frusta::detail

#endif
