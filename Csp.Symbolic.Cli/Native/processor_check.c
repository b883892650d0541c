// Runs before the runtime starts, which on an older processor would abort without saying what is missing.
#ifdef __x86_64__

#include <stdio.h>
#include <unistd.h>

// EX_UNAVAILABLE of sysexits.h.
enum { EXIT_UNSUITED = 69 };

__attribute__((constructor)) static void require_x86_64_v3(void) {
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma")) {
        return;
    }

    fputs(
        "csp: this native build needs a processor with AVX2, BMI2 and FMA (x86-64-v3), and this one lacks them.\n"
        "A build for the .NET runtime runs on any: publish without -p:PublishAot, or pack with -p:NativeTool=false.\n",
        stderr);
    _exit(EXIT_UNSUITED);
}

#endif
