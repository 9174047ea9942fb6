// What the releases' results.c have in common.
#include <stdio.h>
#include <wifi_ldpc.h>

static void show_bytes(const char *name, WifiLdpcStatus status, const void *bytes, size_t count) {
    uint32_t hash = 2166136261u;
    for (size_t i = 0; i < count; i++) hash = (hash ^ ((const uint8_t *)bytes)[i]) * 16777619u;
    printf("%s: status %d, hash %08x\n", name, (int)status, (unsigned)hash);
}

// LLRs of the bits, with noise from a fixed sequence that flips some of them.
static void add_noise(const uint8_t *bits, size_t count, int8_t *fixed, float *floats) {
    uint32_t state = 1;
    for (size_t i = 0; i < count; i++) {
        state = state * 1664525u + 1013904223u;
        int level = (bits[i / 8] >> i % 8 & 1) ? -14 : 14;
        fixed[i] = (int8_t)(level + (int)(state >> 27) - 16);
        floats[i] = 0.25f * fixed[i];
    }
}
