#pragma once

#include <string>
#include <vector>

namespace demo {

/// The numbers in text that was pasted from a debugger, `glm::to_string` or a frame capture. Type
/// names, labels, indices and addresses are passed over. Throws for a number that is mistyped.
std::vector<double> numbersIn(std::string text);

} // namespace demo
