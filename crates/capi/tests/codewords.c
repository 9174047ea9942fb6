// The codes' facts, each kind of decoder input and output, and what the header promises of misuse.
#include <math.h>
#include <string.h>

#include <wifi_ldpc.h>

#include "expect.h"

enum { N = 648, K_BYTES = 68, N_BYTES = 81 };
// All ones is a codeword of this code.
static const WifiLdpcCode CODE = {N, 5, 6};
static float floats[N];
static int8_t fixed[N], posteriors[N];
static uint8_t bits[N_BYTES];
static WifiLdpcOutcome outcome;

// The LLRs of all ones, but for bit 9, which is wrong.
static void receive_ones(void) {
    for (int i = 0; i < N; i++) floats[i] = i == 9 ? 1.0f : -3.0f;
}

static void version(void) {
    char joined[32];
    snprintf(joined, sizeof joined, "%d.%d.%d", WIFI_LDPC_VERSION_MAJOR, WIFI_LDPC_VERSION_MINOR, WIFI_LDPC_VERSION_PATCH);
    EXPECT(strcmp(wifi_ldpc_version(), WIFI_LDPC_VERSION) == 0 && strcmp(joined, WIFI_LDPC_VERSION) == 0);
    EXPECT(wifi_ldpc_backend_is_available(WIFI_LDPC_BACKEND_PORTABLE) && !wifi_ldpc_backend_is_available(99));
    EXPECT(!wifi_ldpc_backend_is_available(WIFI_LDPC_BACKEND_AVX2) || !wifi_ldpc_backend_is_available(WIFI_LDPC_BACKEND_NEON));
}

static void matrices(void) {
    WifiLdpcCode code;
    WifiLdpcCodeInfo info;
    size_t count = 0;
    for (; count < 100 && wifi_ldpc_code_at(count, &code) == WIFI_LDPC_OK; count++) {
        EXPECT_OK(wifi_ldpc_code_info(code, &info, sizeof info));
        EXPECT(info.k == wifi_ldpc_payload_bits(code) && info.k * code.rate_denominator == code.n * code.rate_numerator);
    }
    EXPECT(count >= 12 && wifi_ldpc_code_at(count, &code) == WIFI_LDPC_ERROR_CODE);

    int16_t shifts[12][24];
    code = (WifiLdpcCode){648, 1, 2};
    EXPECT_OK(wifi_ldpc_code_info(code, &info, sizeof info));
    EXPECT(info.z == 27 && info.block_rows == 12 && info.block_columns == 24);
    EXPECT_OK(wifi_ldpc_base_matrix(code, shifts[0], 12 * 24));
    EXPECT(shifts[0][0] == 0 && shifts[0][1] == -1 && shifts[1][0] == 22 && shifts[10][4] == 23);
    EXPECT(wifi_ldpc_base_matrix(code, shifts[0], 24) == WIFI_LDPC_ERROR_LENGTH);

    // This code's first bit is in 12 checks.
    uint8_t word[N_BYTES] = {1};
    EXPECT_OK(wifi_ldpc_unsatisfied_checks(code, word, N_BYTES, &count));
    EXPECT(count == 12);
}

static void structs_can_grow(void) {
    struct {
        WifiLdpcCodeInfo info;
        uint32_t from_a_later_header, beyond;
    } later = {.from_a_later_header = 7, .beyond = 7};
    EXPECT_OK(wifi_ldpc_code_info(CODE, &later.info, sizeof later.info + 4));
    EXPECT(later.info.k == 540 && later.from_a_later_header == 0 && later.beyond == 7);
    EXPECT(wifi_ldpc_code_info(CODE, &later.info, 4) == WIFI_LDPC_ERROR_LENGTH);
}

static void inputs_and_outputs(WifiLdpcDecoder *decoder) {
    int8_t again[N];
    float scale = 4;
    receive_ones();
    EXPECT_OK(wifi_ldpc_quantise(CODE, floats, N, fixed, N, &scale));
    EXPECT(fixed[0] == -12 && fixed[9] == 4 && scale == 4);
    scale = 0;
    EXPECT_OK(wifi_ldpc_quantise(CODE, floats, N, fixed, N, &scale));
    EXPECT(scale > 0 && fixed[0] == -(int)(3 * scale + 0.5f));
    EXPECT_OK(wifi_ldpc_decode_soft_i8(decoder, fixed, N, again, N, &outcome));
    EXPECT_OK(wifi_ldpc_decode_soft_f32(decoder, floats, N, posteriors, N, &outcome));
    EXPECT(outcome.converged && posteriors[9] < 0 && memcmp(posteriors, again, N) == 0);

    // A certain bit stays wrong, where one that is merely strong is corrected.
    fixed[9] = 127;
    EXPECT_OK(wifi_ldpc_decode_marked(decoder, fixed, N, bits, N_BYTES, &outcome, 1));
    EXPECT(!outcome.converged && (bits[1] & 2) == 0);

    uint8_t word[N_BYTES];
    memset(word, 0xff, N_BYTES);
    word[1] = 0xfd;
    EXPECT_OK(wifi_ldpc_decode_hard(decoder, word, N_BYTES, bits, N_BYTES, &outcome, 1));
    EXPECT(outcome.converged && outcome.iterations > 0 && bits[1] == 0xff);
}

static void overlaps(WifiLdpcDecoder *decoder) {
    static WifiLdpcOutcome buffer[N];
    int8_t *bytes = (int8_t *)buffer;
    receive_ones();
    EXPECT(wifi_ldpc_decode_f32(decoder, floats, N, (uint8_t *)buffer, 64 + 4, buffer + 8, 1) == WIFI_LDPC_ERROR_OVERLAP);
    EXPECT_OK(wifi_ldpc_decode_f32(decoder, floats, N, (uint8_t *)buffer + 4, K_BYTES, buffer + 9, 1));
    EXPECT(wifi_ldpc_decode_soft_i8(decoder, fixed, N, bytes, N, buffer + 1) == WIFI_LDPC_ERROR_OVERLAP);
    EXPECT(wifi_ldpc_decode_soft_i8(decoder, bytes, N, posteriors, N, buffer + 1) == WIFI_LDPC_ERROR_OVERLAP);
    EXPECT(wifi_ldpc_decode_f32(decoder, floats, N, (uint8_t *)decoder, K_BYTES, buffer, 1) == WIFI_LDPC_ERROR_OVERLAP);
}

static void not_a_number(WifiLdpcDecoder *decoder) {
    receive_ones();
    floats[N - 1] = NAN;
    EXPECT(wifi_ldpc_decode_f32(decoder, floats, N, bits, K_BYTES, &outcome, 1) == WIFI_LDPC_ERROR_NAN);
    receive_ones();
    EXPECT_OK(wifi_ldpc_decode_f32(decoder, floats, N, bits, K_BYTES, &outcome, 1));
    EXPECT(outcome.converged);

    WifiLdpcConfig config = wifi_ldpc_config_default();
    config.scale = NAN;
    EXPECT(wifi_ldpc_decoder_new(CODE, &config, &decoder) == WIFI_LDPC_ERROR_VALUE);
}

static void decode_with(const char *algorithm, const WifiLdpcConfig *config) {
    WifiLdpcDecoder *decoder;
    receive_ones();
    EXPECT_OK(wifi_ldpc_decoder_new_named(CODE, algorithm, config, &decoder));
    EXPECT_OK(wifi_ldpc_decode_f32(decoder, floats, N, bits, K_BYTES, &outcome, 1));
    floats[3] = NAN;
    uint8_t unused_bits[K_BYTES];
    WifiLdpcOutcome unused;
    EXPECT(wifi_ldpc_decode_f32(decoder, floats, N, unused_bits, K_BYTES, &unused, 1) == WIFI_LDPC_ERROR_NAN);
    wifi_ldpc_decoder_free(decoder);
}

static void configs_and_names(void) {
    const WifiLdpcConfig zeroed = {0};
    decode_with(NULL, &zeroed);
    EXPECT(!outcome.converged && outcome.iterations == 0 && bits[1] == 0xfd);
    decode_with("rescue", &zeroed);
    EXPECT(outcome.converged && outcome.rescued && bits[1] == 0xff);
    decode_with("deep", &zeroed);
    EXPECT(outcome.converged && outcome.rescued && bits[1] == 0xff);
    decode_with("min-sum", NULL);
    EXPECT(outcome.converged && !outcome.rescued && bits[1] == 0xff);

    WifiLdpcDecoder *decoder;
    EXPECT(wifi_ldpc_decoder_new_named(CODE, "quick", NULL, &decoder) == WIFI_LDPC_ERROR_VALUE && !decoder);
}

int main(void) {
    WifiLdpcDecoder *decoder;
    EXPECT_OK(wifi_ldpc_decoder_new(CODE, NULL, &decoder));
    version();
    matrices();
    structs_can_grow();
    inputs_and_outputs(decoder);
    overlaps(decoder);
    not_a_number(decoder);
    configs_and_names();
    wifi_ldpc_decoder_free(decoder);
    return finish("codewords");
}
