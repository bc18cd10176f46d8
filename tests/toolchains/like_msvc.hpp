// Include this first, in Clang with -fms-extensions, to have frusta take the paths that MSVC takes.
// The libraries come before the macros change, because they would not compile after that.
#pragma once

#include <bits/stdc++.h>
#include <emmintrin.h>
#include <glm/glm.hpp>
#if defined(WITH_CATCH)
#include "support/catch.hpp"
#include <mpfr.h>
#endif

#undef __GNUC__
#undef __clang__
#undef __FAST_MATH__
#undef __FINITE_MATH_ONLY__
#define _MSC_VER 1930
// frusta turns this warning off for Clang, but cannot once it takes the compiler for MSVC.
#pragma clang diagnostic ignored "-Wformat-nonliteral"
#if !defined(_M_FP_STRICT)
#pragma GCC poison feholdexcept fesetenv // MSVC allows these only under /fp:strict.
#endif
