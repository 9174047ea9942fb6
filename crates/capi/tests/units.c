// LLRs in stated units. Python's tests and the command line's expect the same counts of these bytes.
#include <math.h>
#include <string.h>

#include <wifi_ldpc.h>

#include "expect.h"

enum { N = 648, CODEWORDS = 20, COUNT = N * CODEWORDS };
static int8_t bytes[COUNT];
static float floats[COUNT];

// All-zero codewords: each LLR is 4, plus the noise of three dice.
static void make_llrs(void) {
    int32_t x = 1;
    for (int i = 0; i < COUNT; i++) {
        x = x * 75 % 65537;
        bytes[i] = (int8_t)(x % 7 + x / 7 % 7 + x / 49 % 7 - 5);
        floats[i] = bytes[i];
    }
}

static WifiLdpcConfig config_with(float units) {
    WifiLdpcConfig config = wifi_ldpc_config_default();
    EXPECT_OK(wifi_ldpc_config_set_llr_units(&config, units));
    return config;
}

static int total_iterations(const WifiLdpcOutcome *outcomes) {
    int total = 0;
    for (int i = 0; i < CODEWORDS; i++) total += outcomes[i].iterations;
    return total;
}

static void codewords(float units, int iterations_from_bytes, int iterations_from_floats) {
    WifiLdpcConfig config = config_with(units);
    WifiLdpcDecoder *decoder;
    WifiLdpcOutcome outcomes[CODEWORDS], soft;
    uint8_t payloads[41 * CODEWORDS];
    int8_t posteriors[N];
    EXPECT_OK(wifi_ldpc_decoder_new((WifiLdpcCode){N, 1, 2}, &config, &decoder));
    EXPECT_OK(wifi_ldpc_decode_f32(decoder, floats, COUNT, payloads, sizeof payloads, outcomes, CODEWORDS));
    EXPECT(total_iterations(outcomes) == iterations_from_floats);
    EXPECT_OK(wifi_ldpc_decode_i8(decoder, bytes, COUNT, payloads, sizeof payloads, outcomes, CODEWORDS));
    EXPECT(total_iterations(outcomes) == iterations_from_bytes);
    EXPECT_OK(wifi_ldpc_decode_soft_i8(decoder, bytes, N, posteriors, N, &soft));
    EXPECT(soft.iterations == outcomes[0].iterations && soft.converged == outcomes[0].converged);
    EXPECT(wifi_ldpc_decode_soft_i8(decoder, bytes, COUNT, posteriors, N, &soft) == WIFI_LDPC_ERROR_LENGTH);
    wifi_ldpc_decoder_free(decoder);
}

// Its LLRs are more than the receiver converts at a time. In the default units they are too small.
static void packet(float units, uint32_t success) {
    const WifiLdpcPacket packet = {.mcs = 0, .bandwidth_mhz = 20, .length = 700};
    static uint8_t sent[700], psdu[700], coded[COUNT / 8];
    static int8_t llrs[COUNT];
    WifiLdpcPlan plan;
    memset(sent, 0xa5, sizeof sent);
    EXPECT_OK(wifi_ldpc_plan(&packet, &plan));
    EXPECT_OK(wifi_ldpc_transmit(&packet, 93, 0, sent, sizeof sent, coded, (plan.n_avbits + 7) / 8));
    for (uint32_t i = 0; i < plan.n_avbits; i++) {
        int bit = (coded[i / 8] >> i % 8 & 1) ^ (i % 50 == 49);
        llrs[i] = bit ? -1 : 1;
    }

    WifiLdpcConfig config = config_with(units);
    WifiLdpcReceiver *receiver;
    WifiLdpcReport report;
    EXPECT_OK(wifi_ldpc_receiver_new(&config, &receiver));
    EXPECT_OK(wifi_ldpc_receiver_start(receiver, &packet));
    EXPECT_OK(wifi_ldpc_receiver_push_i8(receiver, llrs, 100, psdu, 700, NULL, 0));
    EXPECT(wifi_ldpc_receiver_push_i8(receiver, llrs, plan.n_avbits, psdu, 700, NULL, 0) == WIFI_LDPC_ERROR_LENGTH);
    EXPECT_OK(wifi_ldpc_receiver_push_i8(receiver, llrs + 100, plan.n_avbits - 100, psdu, 700, NULL, 0));
    EXPECT_OK(wifi_ldpc_receiver_finish(receiver, &report));
    EXPECT(report.success == success && (memcmp(psdu, sent, 700) == 0) == success);
    EXPECT(wifi_ldpc_receiver_push_i8(receiver, llrs, 1, psdu, 700, NULL, 0) == WIFI_LDPC_ERROR_NOT_STARTED);
    wifi_ldpc_receiver_free(receiver);
}

static void misuse(void) {
    WifiLdpcConfig config = config_with(8);
    WifiLdpcPointReceiver *receiver;
    EXPECT(wifi_ldpc_config_set_llr_units(&config, -2) == WIFI_LDPC_ERROR_VALUE);
    EXPECT(wifi_ldpc_config_set_llr_units(&config, NAN) == WIFI_LDPC_ERROR_VALUE);
    EXPECT(wifi_ldpc_config_set_llr_units(&config, INFINITY) == WIFI_LDPC_ERROR_VALUE);
    EXPECT(wifi_ldpc_config_set_llr_units(NULL, 8) == WIFI_LDPC_ERROR_POINTER);
    EXPECT(wifi_ldpc_point_receiver_new(NULL, &config, &receiver) == WIFI_LDPC_ERROR_VALUE);
}

int main(void) {
    make_llrs();
    codewords(WIFI_LDPC_LLR_UNITS_DEFAULT, 400, 210);
    codewords(WIFI_LDPC_LLR_UNITS_AUTO, 210, 210);
    codewords(1.5f, 228, 228);
    packet(WIFI_LDPC_LLR_UNITS_DEFAULT, 0);
    packet(WIFI_LDPC_LLR_UNITS_AUTO, 1);
    packet(0.25f, 1);
    misuse();
    return finish("units");
}
