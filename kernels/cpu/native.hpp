#pragma once

// The widest Real that the compiler's flags allow.

#include "kernels/lanes/pack.hpp"

namespace manyleaf::kernels {

#if defined(__AVX512DQ__)
using NativePack = Pack<double, xsimd::avx512dq>;
#elif defined(__AVX2__)
using NativePack = Pack<double, xsimd::avx2>;
#else
using NativePack = Pack<double, xsimd::default_arch>;
#endif

}  // namespace manyleaf::kernels
