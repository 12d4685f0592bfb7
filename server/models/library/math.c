// <math.h>. Floating values are never computed; what matters is that these functions touch no memory but their outputs.
#include "shorthand.h"

#define EACH_WIDTH(model, name) model(name, double) model(name##f, float) model(name##l, long double)
#define OF_ONE(name, T) NUMBER1(T, name, T)
#define OF_TWO(name, T) NUMBER2(T, name, T)
#define OF_THREE(name, T) NUMBER3(T, name, T)
#define TO_INT(name, T) NUMBER1(int, name, T)
#define TO_LONG(name, T) NUMBER1(long, name, T)
#define TO_LONG_LONG(name, T) NUMBER1(long long, name, T)
#define SCALE(name, T) T name(T value, int exponent) { return ANY; }
#define SPLIT_EXPONENT(name, T) T name(T value, int *exponent) { *exponent = ANY; return ANY; }
#define SPLIT_FRACTION(name, T) T name(T value, T *whole) { *whole = ANY; return ANY; }
#define DIVIDE(name, T) T name(T dividend, T divisor, int *quotient) { *quotient = ANY; return ANY; }
#define FROM_TEXT(name, T) T name(const char *text) { LENGTH(text); return ANY; }
#define UNARY(name) EACH_WIDTH(OF_ONE, name)
#define BINARY(name) EACH_WIDTH(OF_TWO, name)

// lgamma is left unknown: it writes signgam.
UNARY(sin) UNARY(cos) UNARY(tan) UNARY(asin) UNARY(acos) UNARY(atan)
UNARY(sinh) UNARY(cosh) UNARY(tanh) UNARY(asinh) UNARY(acosh) UNARY(atanh)
UNARY(exp) UNARY(exp2) UNARY(expm1) UNARY(log) UNARY(log10) UNARY(log1p) UNARY(log2) UNARY(logb)
UNARY(sqrt) UNARY(cbrt) UNARY(fabs) UNARY(erf) UNARY(erfc) UNARY(tgamma)
UNARY(ceil) UNARY(floor) UNARY(trunc) UNARY(round) UNARY(rint) UNARY(nearbyint)
BINARY(atan2) BINARY(hypot) BINARY(pow) BINARY(fmod) BINARY(remainder)
BINARY(copysign) BINARY(nextafter) BINARY(fdim) BINARY(fmax) BINARY(fmin)
EACH_WIDTH(OF_THREE, fma)
EACH_WIDTH(TO_INT, ilogb)
EACH_WIDTH(TO_LONG, lrint) EACH_WIDTH(TO_LONG, lround)
EACH_WIDTH(TO_LONG_LONG, llrint) EACH_WIDTH(TO_LONG_LONG, llround)
EACH_WIDTH(SCALE, ldexp) EACH_WIDTH(SCALE, scalbn)
EACH_WIDTH(SPLIT_EXPONENT, frexp)
EACH_WIDTH(SPLIT_FRACTION, modf)
EACH_WIDTH(DIVIDE, remquo)
EACH_WIDTH(FROM_TEXT, nan)

// <fenv.h>

NUMBER0(int, fegetround)
NUMBER1(int, fesetround, int)
NUMBER1(int, feclearexcept, int)
NUMBER1(int, fetestexcept, int)
FILLS(fegetenv)
FILLS(feholdexcept)
NUMBER1(int, fesetenv, const void *)
