// ISO C: functions that do not return.
#ifndef __ALIASLENS_STDNORETURN_H
#define __ALIASLENS_STDNORETURN_H
#define noreturn _Noreturn
#endif
