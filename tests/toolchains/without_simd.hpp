// Included first, this leaves frusta with no instruction set that it knows.
#pragma once

#include <glm/glm.hpp>

#include <random>

#undef __SSE2__
