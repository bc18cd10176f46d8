// Every header of frusta.

#ifndef FRUSTA_FRUSTA_HPP
#define FRUSTA_FRUSTA_HPP

#include "adjust.hpp"
#include "cameras.hpp"
#include "depth.hpp"
#include "frustum.hpp"
#include "inspect.hpp"
#include "inverse.hpp"
#include "projection.hpp"
#include "projector.hpp"
#include "shadows.hpp"

#endif
