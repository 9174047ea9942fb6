// Floats with the other sign decode exactly as their negatives do, with every kind of decoder.
#include <math.h>
#include <string.h>

#include <wifi_ldpc.h>

#include "expect.h"

enum { COUNT = 19, MAX_N = 3888, MAX_BYTES = COUNT * MAX_N / 8 };

static uint8_t payloads[MAX_BYTES], sent[MAX_BYTES], expected[MAX_BYTES], bits[MAX_BYTES];
static float usual[COUNT * MAX_N], other[COUNT * MAX_N];
static WifiLdpcOutcome expected_outcomes[COUNT], outcomes[COUNT];

static uint32_t next_random(void) {
    static uint32_t state = 1;
    state = state * 1664525 + 1013904223;
    return state >> 16;
}

// Random codewords, with some wrong bits, some that are clipped, and a few that are certain.
static void receive(WifiLdpcCode code) {
    size_t payload_bytes = COUNT * wifi_ldpc_payload_bits(code) / 8;
    for (size_t i = 0; i < payload_bytes; i++) payloads[i] = (uint8_t)next_random();
    EXPECT_OK(wifi_ldpc_encode(code, payloads, payload_bytes, sent, COUNT * code.n / 8));
    for (size_t i = 0; i < COUNT * code.n; i++) {
        float magnitude = (float)(next_random() % 64) / 4 - 0.5f;
        if (i % 101 == 0) magnitude = 500;
        if (i % 2999 == 0) magnitude = INFINITY;
        usual[i] = sent[i / 8] >> i % 8 & 1 ? -magnitude : magnitude;
        other[i] = -usual[i];
    }
}

static void compare(WifiLdpcCode code, const char *algorithm, const WifiLdpcConfig *config) {
    size_t count = COUNT * code.n, bytes = count / 8;
    WifiLdpcDecoder *decoder;
    EXPECT_OK(wifi_ldpc_decoder_new_named(code, algorithm, config, &decoder));
    receive(code);
    EXPECT_OK(wifi_ldpc_decode_f32_positive_is_one(decoder, other, count, bits, bytes, outcomes, COUNT));
    EXPECT(memcmp(bits, sent, bytes) == 0 && outcomes[0].iterations > 0);

    // Even a call that fails leaves the decoder with its usual sign.
    other[5] = NAN;
    EXPECT(wifi_ldpc_decode_f32_positive_is_one(decoder, other, count, expected, bytes, expected_outcomes, COUNT) ==
           WIFI_LDPC_ERROR_NAN);
    EXPECT_OK(wifi_ldpc_decode_f32(decoder, usual, count, expected, bytes, expected_outcomes, COUNT));
    EXPECT(memcmp(expected, sent, bytes) == 0);
    for (size_t i = 0; i < COUNT; i++) {
        EXPECT(outcomes[i].iterations == expected_outcomes[i].iterations);
        EXPECT(outcomes[i].clipped == expected_outcomes[i].clipped);
    }
    wifi_ldpc_decoder_free(decoder);
}

int main(void) {
    const WifiLdpcCode code = {648, 2, 3}, long_code = {3888, 2, 3};
    WifiLdpcConfig config = wifi_ldpc_config_default();
    compare(code, NULL, &config);
    compare(code, "rescue", &config);
    compare(code, "layered-min-sum", &config);
    compare(long_code, NULL, &config);
    config.backend = WIFI_LDPC_BACKEND_PORTABLE;
    compare(code, NULL, &config);
    EXPECT_OK(wifi_ldpc_config_set_llr_units(&config, 2));
    compare(code, NULL, &config);
    return finish("sign");
}
