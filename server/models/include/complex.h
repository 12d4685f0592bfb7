// ISO C: complex arithmetic.
#ifndef __ALIASLENS_COMPLEX_H
#define __ALIASLENS_COMPLEX_H
#define complex _Complex
#define _Complex_I 1.0iF
#define I _Complex_I
#define CMPLX(x, y) ((double)(x) + I * (double)(y))
#define CMPLXF(x, y) ((float)(x) + I * (float)(y))
#define CMPLXL(x, y) ((long double)(x) + I * (long double)(y))
#define __COMPLEX_FUNCTIONS(T, C, s) \
    C cacos##s(C), casin##s(C), catan##s(C), ccos##s(C), csin##s(C), ctan##s(C), cacosh##s(C), casinh##s(C), catanh##s(C), ccosh##s(C); \
    C csinh##s(C), ctanh##s(C), cexp##s(C), clog##s(C), csqrt##s(C), conj##s(C), cproj##s(C), cpow##s(C, C); \
    T cabs##s(C), carg##s(C), cimag##s(C), creal##s(C);
__COMPLEX_FUNCTIONS(double, double _Complex, )
__COMPLEX_FUNCTIONS(float, float _Complex, f)
__COMPLEX_FUNCTIONS(long double, long double _Complex, l)
#endif
