// Calls every function that this release added on fixed inputs, and prints what comes back.
#include <string.h>

#include "../../c/results.h"

enum { N = 648, K_BYTES = 41, N_BYTES = 81, PSDU_BYTES = 100, MOST_POINTS = 16384 };

static const WifiLdpcCode CODE = {N, 1, 2};
static const uint8_t FRAME[13] = "123456789\x26\x39\xf4\xcb";

static void codes(void) {
    static int16_t shifts[24 * 48];
    static uint8_t payload[486] = {0xde, 0xad, 0xbe, 0xef}, codeword[486];
    WifiLdpcCode code;
    WifiLdpcCodeInfo info;
    for (size_t i = 0; i < 20 && wifi_ldpc_code_at(i, &code) == WIFI_LDPC_OK; i++) {
        printf("code %u %u/%u\n", code.n, code.rate_numerator, code.rate_denominator);
        show_bytes("info", wifi_ldpc_code_info(code, &info, sizeof info), &info, 5 * sizeof info.n);
        size_t count = info.block_rows * info.block_columns;
        show_bytes("shifts", wifi_ldpc_base_matrix(code, shifts, count), shifts, count * sizeof *shifts);
        WifiLdpcStatus status = wifi_ldpc_encode(code, payload, (info.k + 7) / 8, codeword, info.n / 8);
        show_bytes("encode", status, codeword, info.n / 8);
        codeword[0] ^= 1;
        status = wifi_ldpc_unsatisfied_checks(code, codeword, info.n / 8, &count);
        printf("unsatisfied: status %d, %zu\n", (int)status, count);
    }
}

static void inputs(void) {
    uint8_t payload[K_BYTES] = {0xde, 0xad}, codeword[N_BYTES];
    int8_t fixed[N], soft[N];
    float floats[N], scale = 0;
    WifiLdpcOutcome outcome = {0};
    WifiLdpcDecoder *decoder;
    wifi_ldpc_encode(CODE, payload, K_BYTES, codeword, N_BYTES);
    add_noise(codeword, N, fixed, floats);

    const char *algorithms[] = {"fast", "fast-offset:1", "deep:2", "model:llr=5", "min-sum", "layered-sum-product"};
    for (size_t i = 0; i < sizeof algorithms / sizeof *algorithms; i++) {
        printf("%s: status %d\n", algorithms[i], (int)wifi_ldpc_decoder_new_named(CODE, algorithms[i], NULL, &decoder));
        WifiLdpcStatus status = wifi_ldpc_decode_i8(decoder, fixed, N, payload, K_BYTES, &outcome, 1);
        show_bytes("i8", status, payload, K_BYTES);
        show_bytes("its outcome", status, &outcome, sizeof outcome);
        wifi_ldpc_decoder_free(decoder);
    }

    WifiLdpcConfig config = wifi_ldpc_config_default();
    printf("units: %g, %g\n", WIFI_LDPC_LLR_UNITS_DEFAULT, WIFI_LDPC_LLR_UNITS_AUTO);
    printf("set units: status %d\n", (int)wifi_ldpc_config_set_llr_units(&config, 2.0f));
    wifi_ldpc_decoder_new(CODE, &config, &decoder);
    show_bytes("soft in units", wifi_ldpc_decode_soft_f32(decoder, floats, N, soft, N, &outcome), soft, N);
    wifi_ldpc_decoder_free(decoder);

    wifi_ldpc_decoder_new(CODE, NULL, &decoder);
    show_bytes("quantise", wifi_ldpc_quantise(CODE, floats, N, fixed, N, &scale), fixed, N);
    printf("scale: %.4f\n", scale);
    show_bytes("marked", wifi_ldpc_decode_marked(decoder, fixed, N, payload, K_BYTES, &outcome, 1), payload, K_BYTES);
    codeword[9] ^= 0x11;
    show_bytes("hard", wifi_ldpc_decode_hard(decoder, codeword, N_BYTES, payload, K_BYTES, &outcome, 1), payload, K_BYTES);
    for (size_t i = 0; i < N; i++) floats[i] = -floats[i];
    WifiLdpcStatus status = wifi_ldpc_decode_f32_positive_is_one(decoder, floats, N, payload, K_BYTES, &outcome, 1);
    show_bytes("positive is one", status, payload, K_BYTES);
    wifi_ldpc_decoder_free(decoder);
}

// An array code, whose rows depend on each other.
static void table(void) {
    const int16_t shifts[] = {0, 0, 0, 0, 0, 0, 1, 2, 3, 4};
    uint8_t payload[3] = {0xa5, 0x3c}, codeword[5];
    int8_t fixed[35], soft[35];
    float floats[35];
    WifiLdpcTable *table;
    WifiLdpcCodeInfo info;
    WifiLdpcDecoder *decoder;
    WifiLdpcOutcome outcome = {0};
    printf("table: status %d\n", (int)wifi_ldpc_table_new(shifts, 10, 5, 7, &table));
    show_bytes("info", wifi_ldpc_table_info(table, &info, sizeof info), &info, 5 * sizeof info.n);
    show_bytes("encode", wifi_ldpc_table_encode(table, payload, 3, codeword, 5), codeword, 5);
    add_noise(codeword, 35, fixed, floats);
    printf("decoder: status %d\n", (int)wifi_ldpc_table_decoder_new(table, NULL, NULL, &decoder));
    wifi_ldpc_table_free(table);
    show_bytes("payload", wifi_ldpc_decode_i8(decoder, fixed, 35, payload, 3, &outcome, 1), payload, 3);
    show_bytes("soft", wifi_ldpc_decode_soft_i8(decoder, fixed, 35, soft, 35, &outcome), soft, 35);
    wifi_ldpc_decoder_free(decoder);
}

static void frames(void) {
    uint8_t two[2 * sizeof FRAME], psdu[48], fcs[4];
    const size_t lengths[] = {sizeof FRAME, sizeof FRAME};
    WifiLdpcFrame found[2];
    size_t count;
    memcpy(two, FRAME, sizeof FRAME);
    memcpy(two + sizeof FRAME, FRAME, sizeof FRAME);
    show_bytes("FCS", wifi_ldpc_fcs(FRAME, 9, fcs), fcs, 4);
    for (uint32_t format = WIFI_LDPC_FORMAT_VHT; format <= WIFI_LDPC_FORMAT_EHT; format++) {
        wifi_ldpc_ampdu_length(format, two, sizeof two, lengths, 2, &count);
        printf("A-MPDU of %zu octets\n", count);
        show_bytes("build", wifi_ldpc_ampdu_build(format, two, sizeof two, lengths, 2, psdu, 48), psdu, 48);
        WifiLdpcStatus status = wifi_ldpc_ampdu_frames(format, psdu, 48, found, sizeof *found, 2, &count);
        show_bytes("second frame", status, &found[1], 4 * sizeof found->offset);
        printf("%zu frames, intact %d\n", count, wifi_ldpc_ampdu_is_intact(format, psdu, 48));
        show_bytes("scramble", wifi_ldpc_scramble(format, 93, psdu, 48), psdu, 48);
    }
    for (uint32_t to = WIFI_LDPC_SEED_FIRST_BIT_LOWEST; to <= WIFI_LDPC_SEED_REGISTER; to++) {
        uint32_t seed = 93;
        WifiLdpcStatus status = wifi_ldpc_respell_seed(WIFI_LDPC_SEED_FIRST_BIT_HIGHEST, to, &seed);
        printf("seed: status %d, %u\n", (int)status, seed);
    }
}

static void plans(void) {
    WifiLdpcPacket users[2] = {
        {.format = WIFI_LDPC_FORMAT_HE, .mcs = 1, .ru_tones = 106, .length = 300},
        {.format = WIFI_LDPC_FORMAT_HE, .mcs = 7, .ru_tones = 52, .length = 40},
    };
    uint32_t symbols, factor;
    WifiLdpcStatus status = wifi_ldpc_bcc_user_duration(&users[0], 1, &symbols, &factor);
    printf("BCC user: status %d, %u symbols, factor %u\n", (int)status, symbols, factor);
    show_bytes("users", wifi_ldpc_align_users(users, 2, symbols, factor), users, sizeof users);

    WifiLdpcPacket raw = {.length = PSDU_BYTES};
    WifiLdpcPlan plan;
    WifiLdpcCodewordPlan codeword;
    uint32_t bits[6];
    printf("raw mode: status %d\n", (int)wifi_ldpc_packet_set_raw_mode(&raw, 208, 3, 4));
    show_bytes("plan", wifi_ldpc_plan(&raw, &plan), &plan, sizeof plan);
    show_bytes("codeword", wifi_ldpc_codeword_plans(&raw, &codeword, sizeof codeword, 1), &codeword, 5 * sizeof codeword.data);
    show_bytes("symbol bits", wifi_ldpc_symbol_bits(&raw, bits, 6), bits, sizeof bits);
}

// From points, the PSDU is promised and the iteration counts are not.
static void points(const char *name, WifiLdpcPacket packet) {
    static float floats[2 * MOST_POINTS], weights[MOST_POINTS];
    static int16_t integers[2 * MOST_POINTS];
    static uint32_t tones[MOST_POINTS];
    uint8_t psdu[PSDU_BYTES] = "123456789\x26\x39\xf4\xcb", received[PSDU_BYTES] = {0};
    WifiLdpcPlan plan;
    WifiLdpcReport report = {0};
    WifiLdpcPointReceiver *receiver;
    wifi_ldpc_plan(&packet, &plan);
    size_t tone_count = wifi_ldpc_tone_count(&packet);
    size_t per_symbol = wifi_ldpc_points_per_symbol(&packet);
    size_t count = per_symbol * plan.n_sym;
    printf("%s: %zu tones, %zu points a symbol\n", name, tone_count, per_symbol);
    show_bytes("tone map", wifi_ldpc_tone_map(&packet, tones, tone_count), tones, tone_count * sizeof *tones);
    WifiLdpcStatus status = wifi_ldpc_transmit_points(&packet, 93, 0, psdu, PSDU_BYTES, floats, count);
    for (size_t i = 0; i < 2 * count; i++) integers[i] = (int16_t)(4096 * floats[i]);
    show_bytes("points", status, integers, 2 * count * sizeof *integers);
    for (size_t i = 0; i < per_symbol; i++) weights[i] = 1.0f + (float)(i % 2);

    wifi_ldpc_point_receiver_new(NULL, NULL, &receiver);
    wifi_ldpc_point_receiver_start(receiver, &packet);
    status = wifi_ldpc_point_receiver_push_f32(receiver, floats, count, weights, per_symbol, received, PSDU_BYTES, NULL, 0);
    show_bytes("PSDU from f32", status, received, PSDU_BYTES);
    memset(received, 0, PSDU_BYTES);
    wifi_ldpc_point_receiver_start(receiver, &packet);
    status = wifi_ldpc_point_receiver_push_i16(receiver, integers, count, 4096, NULL, 0, received, PSDU_BYTES, NULL, 0);
    show_bytes("PSDU from i16", status, received, PSDU_BYTES);
    status = wifi_ldpc_point_receiver_finish(receiver, &report);
    printf("finish: status %d, success %u, seed %u\n", (int)status, report.success, report.scrambler_seed);
    wifi_ldpc_point_receiver_free(receiver);
}

int main(void) {
    codes();
    inputs();
    table();
    frames();
    plans();

    points("HT", (WifiLdpcPacket){.mcs = 12, .bandwidth_mhz = 40, .length = PSDU_BYTES});
    points("HE DCM", (WifiLdpcPacket){.format = WIFI_LDPC_FORMAT_HE, .mcs = 3, .ru_tones = 242, .dcm = 1, .length = PSDU_BYTES});
    points("EHT duplicate", (WifiLdpcPacket){.format = WIFI_LDPC_FORMAT_EHT, .mcs = 14, .bandwidth_mhz = 80, .length = PSDU_BYTES});
    WifiLdpcPacket packet = {.format = WIFI_LDPC_FORMAT_EHT, .mcs = 13, .ru_tones = 2476, .length = PSDU_BYTES};
    printf("partial block: status %d\n", (int)wifi_ldpc_packet_set_partial_block(&packet, 0));
    points("EHT multi-RU", packet);

    WifiLdpcReceiver *receiver;
    printf("named receiver: status %d\n", (int)wifi_ldpc_receiver_new_named("deep", NULL, &receiver));
    wifi_ldpc_receiver_free(receiver);
    printf("portable: %d\n", wifi_ldpc_backend_is_available(WIFI_LDPC_BACKEND_PORTABLE));
    return wifi_ldpc_version()[0] == '\0';
}
