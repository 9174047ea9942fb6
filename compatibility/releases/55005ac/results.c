// Calls every released function on fixed inputs, and prints what comes back.
#include "../../c/results.h"

enum { N = 648, K_BYTES = 41, N_BYTES = 81, PSDU_BYTES = 100, MOST_BITS = 4096 };

static void codewords(const char *name, const WifiLdpcConfig *config) {
    const WifiLdpcCode code = {N, 1, 2};
    uint8_t payload[K_BYTES] = {0xde, 0xad, 0xbe, 0xef}, codeword[N_BYTES];
    int8_t fixed[N], posteriors[N] = {0};
    float floats[N];
    WifiLdpcOutcome outcome = {0};
    WifiLdpcDecoder *decoder;

    printf("%s, k = %zu\n", name, wifi_ldpc_payload_bits(code));
    show_bytes("encode", wifi_ldpc_encode(code, payload, K_BYTES, codeword, N_BYTES), codeword, N_BYTES);
    add_noise(codeword, N, fixed, floats);
    printf("new: status %d\n", (int)wifi_ldpc_decoder_new(code, config, &decoder));
    WifiLdpcStatus status = wifi_ldpc_decode_i8(decoder, fixed, N, payload, K_BYTES, &outcome, 1);
    show_bytes("i8", status, payload, K_BYTES);
    show_bytes("its outcome", status, &outcome, sizeof outcome);
    status = wifi_ldpc_decode_f32(decoder, floats, N, codeword, N_BYTES, &outcome, 1);
    show_bytes("f32", status, codeword, N_BYTES);
    show_bytes("its outcome", status, &outcome, sizeof outcome);
    if (!config || !config->rescue) {
        status = wifi_ldpc_decode_soft_i8(decoder, fixed, N, posteriors, N, &outcome);
        show_bytes("soft", status, posteriors, N);
    }
    printf("short: status %d\n", (int)wifi_ldpc_decode_i8(decoder, fixed, N - 1, payload, K_BYTES, &outcome, 1));
    wifi_ldpc_decoder_free(decoder);
}

static void packets(const char *name, WifiLdpcPacket packet) {
    uint8_t psdu[PSDU_BYTES] = "123456789\x26\x39\xf4\xcb", coded[MOST_BITS / 8] = {0};
    static const uint8_t scrambled[MOST_BITS / 8] = {0x5a};
    static int8_t fixed[MOST_BITS];
    static float floats[MOST_BITS];
    WifiLdpcPlan plan;
    WifiLdpcReport report = {0};
    WifiLdpcReceiver *receiver;

    printf("%s, FCS %d\n", name, wifi_ldpc_fcs_is_valid(psdu, 13));
    show_bytes("plan", wifi_ldpc_plan(&packet, &plan), &plan, sizeof plan);
    size_t bytes = (plan.n_avbits + 7) / 8;
    WifiLdpcStatus status = wifi_ldpc_encode_scrambled(&packet, scrambled, (plan.n_pld + 7) / 8, coded, bytes);
    show_bytes("scrambled", status, coded, bytes);
    status = wifi_ldpc_transmit(&packet, 93, 0, psdu, PSDU_BYTES, coded, bytes);
    show_bytes("transmit", status, coded, bytes);
    add_noise(coded, plan.n_avbits, fixed, floats);

    wifi_ldpc_receiver_new(NULL, &receiver);
    printf("not started: status %d\n", (int)wifi_ldpc_receiver_finish(receiver, &report));
    uint8_t received[PSDU_BYTES] = {0};
    wifi_ldpc_receiver_start(receiver, &packet);
    wifi_ldpc_receiver_push_i8(receiver, fixed, plan.n_avbits, received, PSDU_BYTES, NULL, 0);
    show_bytes("i8 report", wifi_ldpc_receiver_finish(receiver, &report), &report, sizeof report);
    wifi_ldpc_receiver_start(receiver, &packet);
    status = wifi_ldpc_receiver_push_f32(receiver, floats, plan.n_avbits, received, PSDU_BYTES, NULL, 0);
    printf("decoded: %zu\n", wifi_ldpc_receiver_decoded(receiver));
    show_bytes("PSDU", status, received, PSDU_BYTES);
    show_bytes("f32 report", wifi_ldpc_receiver_finish(receiver, &report), &report, sizeof report);
    wifi_ldpc_receiver_free(receiver);
}

int main(void) {
    WifiLdpcConfig config = wifi_ldpc_config_default();
    show_bytes("default config", WIFI_LDPC_OK, &config, sizeof config);
    codewords("null config", NULL);
    codewords("zeroed config", &(WifiLdpcConfig){0});
    config.correction = WIFI_LDPC_CORRECTION_NORMALISED;
    config.correction_value = 13;
    config.scale = 3.0f;
    config.early_stop = 0;
    codewords("normalised", &config);
    config.max_iterations = 1;
    config.rescue = 1;
    codewords("rescue", &config);

    WifiLdpcPacket packet = {.mcs = 3, .bandwidth_mhz = 20, .length = PSDU_BYTES};
    packets("HT", packet);
    packet.format = WIFI_LDPC_FORMAT_VHT;
    packet.streams = 2;
    packet.stbc = 1;
    packets("VHT", packet);
    packet = (WifiLdpcPacket){.format = WIFI_LDPC_FORMAT_HE, .mcs = 1, .ru_tones = 106, .dcm = 1, .length = PSDU_BYTES};
    packets("HE", packet);
    packet.format = WIFI_LDPC_FORMAT_EHT;
    packet.dcm = 0;
    packet.extra = WIFI_LDPC_EXTRA_ON;
    packets("EHT", packet);
    return wifi_ldpc_status_message(WIFI_LDPC_ERROR_NAN)[0] == '\0';
}
