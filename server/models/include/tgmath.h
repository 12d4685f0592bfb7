// ISO C: type-generic mathematics. The double versions stand for all, since floating values are never computed.
#ifndef __ALIASLENS_TGMATH_H
#define __ALIASLENS_TGMATH_H
#include <complex.h>
#include <math.h>
#endif
