#pragma once

// The whole library. It never prints and never ends the process.

#include "kavy/builder.hpp"
#include "kavy/check.hpp"
#include "kavy/error.hpp"
#include "kavy/evidence.hpp"
#include "kavy/model.hpp"
#include "kavy/names.hpp"
#include "kavy/page.hpp"
#include "kavy/sby.hpp"
#include "kavy/sources.hpp"
