// Known answers and misuse, through the header. .ci/c builds and runs it.
#include <math.h>
#include <string.h>

#include <wifi_ldpc.h>

#include "expect.h"

enum { COUNT = 131 };
static const WifiLdpcCode CODE = {648, 5, 6};
static uint8_t payloads[COUNT * 68], codewords[COUNT * 81], bits[COUNT * 81];
static int8_t fixed[COUNT * 648];
static float floats[COUNT * 648];
static WifiLdpcOutcome outcomes[COUNT];

static void codeword_calls(void) {
    // All ones is a codeword of this code, and it pins the sign of an LLR.
    for (size_t i = 0; i < sizeof payloads; i++) payloads[i] = (uint8_t)((i < 68 ? 0xff : i * i / 7) & (i % 68 == 67 ? 15 : 255));
    EXPECT(wifi_ldpc_payload_bits(CODE) == 540);
    EXPECT(wifi_ldpc_encode(CODE, payloads, sizeof payloads, codewords, sizeof codewords) == WIFI_LDPC_OK);
    for (int i = 0; i < 81; i++) EXPECT(codewords[i] == 0xff);
    for (size_t i = 0; i < COUNT * 648; i++) floats[i] = fixed[i] = (codewords[i / 8] >> i % 8 & 1 ? -20 : 20) / (i % 211 ? 1 : -2);

    WifiLdpcDecoder *decoder;
    WifiLdpcConfig config = wifi_ldpc_config_default();
    for (uint32_t choice = 0; choice <= 2 * WIFI_LDPC_BACKEND_NEON + 1; choice++) {
        config.backend = choice / 2;
        config.rescue = choice % 2;
        WifiLdpcStatus status = wifi_ldpc_decoder_new(CODE, &config, &decoder);
        EXPECT(status == WIFI_LDPC_OK || (status == WIFI_LDPC_ERROR_BACKEND && decoder == NULL));
        if (status != WIFI_LDPC_OK) continue;
        EXPECT(wifi_ldpc_decode_i8(decoder, fixed, COUNT * 648, bits, sizeof payloads, outcomes, COUNT) == WIFI_LDPC_OK);
        EXPECT(memcmp(bits, payloads, sizeof payloads) == 0 && outcomes[COUNT - 1].converged && outcomes[COUNT - 1].iterations > 0);
        EXPECT(wifi_ldpc_decode_f32(decoder, floats, COUNT * 648, bits, sizeof bits, outcomes, COUNT) == WIFI_LDPC_OK);
        EXPECT(memcmp(bits, codewords, sizeof bits) == 0);
        wifi_ldpc_decoder_free(decoder);
    }

    config.backend++;
    EXPECT(wifi_ldpc_decoder_new(CODE, &config, &decoder) == WIFI_LDPC_ERROR_VALUE);
    EXPECT(wifi_ldpc_decoder_new((WifiLdpcCode){648, 4, 5}, NULL, &decoder) == WIFI_LDPC_ERROR_CODE);
    EXPECT(wifi_ldpc_decoder_new(CODE, NULL, NULL) == WIFI_LDPC_ERROR_POINTER);
    EXPECT(wifi_ldpc_encode(CODE, NULL, 68, bits, 81) == WIFI_LDPC_ERROR_POINTER);
    EXPECT(wifi_ldpc_encode(CODE, payloads, 67, bits, 81) == WIFI_LDPC_ERROR_LENGTH);
    EXPECT(wifi_ldpc_encode(CODE, payloads, SIZE_MAX, bits, 81) == WIFI_LDPC_ERROR_LENGTH);
    EXPECT(wifi_ldpc_encode(CODE, bits, 68, bits, 81) == WIFI_LDPC_ERROR_OVERLAP);

    int8_t soft[648];
    EXPECT(wifi_ldpc_decoder_new(CODE, NULL, &decoder) == WIFI_LDPC_OK);
    EXPECT(wifi_ldpc_decode_soft_i8(decoder, fixed, 648, soft, 648, outcomes) == WIFI_LDPC_OK && soft[0] < 0);
    EXPECT(wifi_ldpc_decode_i8(NULL, fixed, 648, bits, 68, outcomes, 1) == WIFI_LDPC_ERROR_POINTER);
    EXPECT(wifi_ldpc_decode_i8(decoder, fixed, 648, bits, 68, NULL, 1) == WIFI_LDPC_ERROR_POINTER);
    EXPECT(wifi_ldpc_decode_i8(decoder, fixed, 647, bits, 68, outcomes, 1) == WIFI_LDPC_ERROR_LENGTH);
    EXPECT(wifi_ldpc_decode_i8(decoder, fixed, 648, bits, 69, outcomes, 1) == WIFI_LDPC_ERROR_LENGTH);
    floats[5] = NAN;
    EXPECT(wifi_ldpc_decode_f32(decoder, floats, 648, bits, 68, outcomes, 1) == WIFI_LDPC_ERROR_NAN);
    wifi_ldpc_decoder_free(decoder);
    wifi_ldpc_decoder_free(NULL);
}

static void packet_calls(void) {
    // The standard's example 1, whose coded bits start 01101100 00011001 whatever the PSDU.
    WifiLdpcPacket packet = {.mcs = 4, .bandwidth_mhz = 20, .length = 100};
    WifiLdpcPlan plan;
    uint8_t coded[156], again[156], psdu[100];
    EXPECT(wifi_ldpc_plan(&packet, &plan) == WIFI_LDPC_OK);
    EXPECT(plan.code.n == 1944 && plan.n_avbits == 1248 && plan.n_shrt == 642 && plan.n_punc == 54 && plan.n_sym == 6);
    EXPECT(wifi_ldpc_transmit(&packet, 93, 0, payloads, 100, coded, 156) == WIFI_LDPC_OK && coded[0] == 0x36 && coded[1] == 0x98);
    EXPECT(wifi_ldpc_encode_scrambled(&packet, coded, 102, again, 156) == WIFI_LDPC_OK && memcmp(coded, again, 156) == 0);
    EXPECT(wifi_ldpc_transmit(&packet, 0, 0, payloads, 100, again, 156) == WIFI_LDPC_ERROR_SCRAMBLER);
    EXPECT(wifi_ldpc_transmit(&packet, 93, 0, payloads, 100, again, 155) == WIFI_LDPC_ERROR_LENGTH);

    WifiLdpcReceiver *receiver;
    WifiLdpcReport report;
    for (int i = 0; i < 1248; i++) fixed[i] = coded[i / 8] >> i % 8 & 1 ? -9 : 9;
    EXPECT(wifi_ldpc_receiver_new(NULL, &receiver) == WIFI_LDPC_OK);
    EXPECT(wifi_ldpc_receiver_push_i8(receiver, fixed, 8, psdu, 100, NULL, 0) == WIFI_LDPC_ERROR_NOT_STARTED);
    EXPECT(wifi_ldpc_receiver_start(receiver, &packet) == WIFI_LDPC_OK);
    EXPECT(wifi_ldpc_receiver_push_i8(receiver, fixed, 1000, psdu, 99, NULL, 0) == WIFI_LDPC_ERROR_LENGTH);
    EXPECT(wifi_ldpc_receiver_push_i8(receiver, fixed, 1000, psdu, 100, outcomes, 1) == WIFI_LDPC_OK);
    EXPECT(wifi_ldpc_receiver_finish(receiver, &report) == WIFI_LDPC_ERROR_LENGTH && wifi_ldpc_receiver_decoded(receiver) == 0);
    EXPECT(wifi_ldpc_receiver_push_i8(receiver, fixed + 1000, 248, psdu, 100, outcomes, 1) == WIFI_LDPC_OK);
    EXPECT(wifi_ldpc_receiver_finish(receiver, &report) == WIFI_LDPC_OK && wifi_ldpc_receiver_decoded(receiver) == 1);
    EXPECT(report.success && report.scrambler_seed == 93 && outcomes[0].converged && memcmp(psdu, payloads, 100) == 0);
    wifi_ldpc_receiver_free(receiver);

    WifiLdpcPacket signalled = {.format = WIFI_LDPC_FORMAT_HE, .ru_tones = 242, .symbols = 1, .padding_factor = 2, .extra = WIFI_LDPC_EXTRA_ON};
    EXPECT(wifi_ldpc_plan(&signalled, &plan) == WIFI_LDPC_OK && plan.n_pld == 30 && plan.n_avbits == 120);
    packet.mcs = 77;
    EXPECT(wifi_ldpc_plan(&packet, &plan) == WIFI_LDPC_ERROR_PACKET);
    packet.format = 4;
    EXPECT(wifi_ldpc_plan(&packet, &plan) == WIFI_LDPC_ERROR_VALUE);
    EXPECT(wifi_ldpc_fcs_is_valid((const uint8_t *)"123456789\x26\x39\xf4\xcb", 13) && !wifi_ldpc_fcs_is_valid(NULL, 13));
}

int main(void) {
    codeword_calls();
    packet_calls();
    for (int status = WIFI_LDPC_ERROR_INTERNAL; status <= 0; status++) EXPECT(strcmp(wifi_ldpc_status_message(status), wifi_ldpc_status_message(1)) != 0);
    return finish("contract");
}
