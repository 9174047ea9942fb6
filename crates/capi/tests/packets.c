// A packet's layout and its stages, and several users.
#include <math.h>
#include <string.h>

#include <wifi_ldpc.h>

#include "expect.h"

// The standard's example 1.
static const WifiLdpcPacket EXAMPLE = {.mcs = 4, .bandwidth_mhz = 20, .length = 100};

static void layout(void) {
    WifiLdpcCodewordPlan codeword;
    uint32_t bits[6];
    EXPECT_OK(wifi_ldpc_codeword_plans(&EXAMPLE, &codeword, sizeof codeword, 1));
    EXPECT(codeword.data == 816 && codeword.shortened == 642 && codeword.parity == 432);
    EXPECT(codeword.punctured == 54 && codeword.repeated == 0);
    EXPECT(wifi_ldpc_codeword_plans(&EXAMPLE, &codeword, sizeof codeword, 0) == WIFI_LDPC_ERROR_LENGTH);
    EXPECT_OK(wifi_ldpc_symbol_bits(&EXAMPLE, bits, 6));
    EXPECT(bits[0] == 208 && bits[5] == 208);

    WifiLdpcPacket raw = {.length = 100};
    WifiLdpcPlan plan;
    EXPECT(wifi_ldpc_packet_set_raw_mode(&raw, 208, 4, 5) == WIFI_LDPC_ERROR_CODE);
    EXPECT_OK(wifi_ldpc_packet_set_raw_mode(&raw, 208, 3, 4));
    EXPECT_OK(wifi_ldpc_plan(&raw, &plan));
    EXPECT(plan.n_avbits == 1248 && plan.n_punc == 54 && wifi_ldpc_tone_count(&raw) == 0);
    raw.reserved[4] = 1;
    EXPECT(wifi_ldpc_plan(&raw, &plan) == WIFI_LDPC_ERROR_VALUE);
}

static void tone_mapper(void) {
    // On 242 tones the distance is 9, so point k goes to 9 * (k mod 26) + k / 26.
    const WifiLdpcPacket packet = {.format = WIFI_LDPC_FORMAT_HE, .ru_tones = 242};
    uint32_t tones[234];
    EXPECT(wifi_ldpc_tone_count(&packet) == 234 && wifi_ldpc_tone_count(NULL) == 0);
    EXPECT_OK(wifi_ldpc_tone_map(&packet, tones, 234));
    for (uint32_t k = 0; k < 234; k++) EXPECT(tones[k] == 9 * (k % 26) + k / 26);
    EXPECT(wifi_ldpc_tone_map(&packet, tones, 233) == WIFI_LDPC_ERROR_LENGTH);

    // The distance is 20 on 996 tones, and 12 on 484.
    static uint32_t wide[980 + 468];
    WifiLdpcPacket multi_ru = {.format = WIFI_LDPC_FORMAT_EHT, .ru_tones = 996 + 484};
    EXPECT(wifi_ldpc_tone_map(&multi_ru, wide, 980 + 468) == WIFI_LDPC_OK && wide[1] == 20);
    EXPECT_OK(wifi_ldpc_packet_set_partial_block(&multi_ru, 0));
    EXPECT(wifi_ldpc_tone_map(&multi_ru, wide, 980 + 468) == WIFI_LDPC_OK && wide[1] == 12);
    EXPECT_OK(wifi_ldpc_packet_set_partial_block(&multi_ru, 2));
    EXPECT(wifi_ldpc_tone_map(&multi_ru, wide, 980 + 468) == WIFI_LDPC_ERROR_PACKET);
}

static void stages(void) {
    uint8_t bits[2] = {0}, frame[13] = "123456789";
    EXPECT_OK(wifi_ldpc_scramble(WIFI_LDPC_FORMAT_HT, 93, bits, 2));
    EXPECT(bits[0] == 0x36 && bits[1] == 0x98);
    EXPECT(wifi_ldpc_scramble(WIFI_LDPC_FORMAT_HT, 128, bits, 2) == WIFI_LDPC_ERROR_SCRAMBLER);
    uint32_t seed = 93;
    EXPECT(wifi_ldpc_respell_seed(WIFI_LDPC_SEED_REGISTER, WIFI_LDPC_SEED_FIRST_BIT_HIGHEST, &seed) == WIFI_LDPC_OK && seed == 297);
    EXPECT(wifi_ldpc_respell_seed(WIFI_LDPC_SEED_FIRST_BIT_HIGHEST, WIFI_LDPC_SEED_FIRST_BIT_LOWEST, &seed) == WIFI_LDPC_OK && seed == 1188);
    EXPECT_OK(wifi_ldpc_fcs(frame, 9, frame + 9));
    EXPECT(memcmp(frame + 9, "\x26\x39\xf4\xcb", 4) == 0);
    EXPECT(wifi_ldpc_fcs(frame, 9, frame + 8) == WIFI_LDPC_ERROR_OVERLAP);
}

static void several_users(void) {
    // VHT at 20 MHz: MCS 0 has 26 data bits in a symbol, and MCS 3 has 104.
    WifiLdpcPacket users[2] = {
        {.format = WIFI_LDPC_FORMAT_VHT, .mcs = 0, .bandwidth_mhz = 20, .length = 63},
        {.format = WIFI_LDPC_FORMAT_VHT, .mcs = 3, .bandwidth_mhz = 20, .length = 5},
    };
    WifiLdpcPlan slow, quick;
    EXPECT_OK(wifi_ldpc_align_users(users, 2, 0, 0));
    EXPECT_OK(wifi_ldpc_plan(&users[0], &slow));
    EXPECT_OK(wifi_ldpc_plan(&users[1], &quick));
    EXPECT(slow.n_pld == 20 * 26 && quick.n_pld == 20 * 104 && users[1].length == 5);
    EXPECT(slow.extra == quick.extra && slow.n_sym == 20 + slow.extra && quick.n_sym == slow.n_sym);

    // The short user's five octets go out in the long packet.
    static uint8_t coded[21 * 26];
    static float llrs[21 * 208];
    uint8_t psdu[5];
    WifiLdpcReceiver *receiver;
    WifiLdpcReport report;
    EXPECT_OK(wifi_ldpc_transmit(&users[1], 93, 0, (const uint8_t *)"hello", 5, coded, quick.n_avbits / 8));
    for (size_t i = 0; i < quick.n_avbits; i++) llrs[i] = coded[i / 8] >> i % 8 & 1 ? -2.0f : 2.0f;
    EXPECT_OK(wifi_ldpc_receiver_new_named("rescue", NULL, &receiver));
    EXPECT_OK(wifi_ldpc_receiver_start(receiver, &users[1]));
    EXPECT(wifi_ldpc_receiver_push_f32(receiver, llrs, 8, coded, 5, (WifiLdpcOutcome *)(void *)llrs, 1) == WIFI_LDPC_ERROR_OVERLAP);
    EXPECT_OK(wifi_ldpc_receiver_push_f32(receiver, llrs, quick.n_avbits, psdu, 5, NULL, 0));
    EXPECT_OK(wifi_ldpc_receiver_finish(receiver, &report));
    EXPECT(report.success && memcmp(psdu, "hello", 5) == 0);

    // A NaN drops the packet.
    llrs[0] = NAN;
    EXPECT_OK(wifi_ldpc_receiver_start(receiver, &users[1]));
    EXPECT(wifi_ldpc_receiver_push_f32(receiver, llrs, quick.n_avbits, psdu, 5, NULL, 0) == WIFI_LDPC_ERROR_NAN);
    EXPECT(wifi_ldpc_receiver_finish(receiver, &report) == WIFI_LDPC_ERROR_NOT_STARTED);
    wifi_ldpc_receiver_free(receiver);

    // A longer BCC user lengthens both.
    WifiLdpcPacket beside_bcc[2] = {users[0], users[1]};
    EXPECT_OK(wifi_ldpc_align_users(beside_bcc, 2, 30, 4));
    EXPECT_OK(wifi_ldpc_plan(&beside_bcc[0], &slow));
    EXPECT(slow.n_pld == 30 * 26);

    users[1].length = quick.psdu_length + 1;
    EXPECT(wifi_ldpc_plan(&users[1], &quick) == WIFI_LDPC_ERROR_PACKET);
    users[1] = EXAMPLE;
    EXPECT(wifi_ldpc_align_users(users, 2, 0, 0) == WIFI_LDPC_ERROR_PACKET && users[1].symbols == 0);
}

// A BCC user's data ends in 6 tail bits for each encoder.
static void bcc_users(void) {
    uint32_t symbols, factor;
    // 16 + 8 * 12 + 6 bits are one more than a symbol's 117.
    WifiLdpcPacket he = {.format = WIFI_LDPC_FORMAT_HE, .ru_tones = 242, .length = 12};
    EXPECT(wifi_ldpc_bcc_user_duration(&he, 1, &symbols, &factor) == WIFI_LDPC_OK && symbols == 2 && factor == 1);
    EXPECT(wifi_ldpc_bcc_user_duration(&he, 2, &symbols, &factor) == WIFI_LDPC_ERROR_PACKET);
    EXPECT(wifi_ldpc_bcc_user_duration(&he, 1, &symbols, &symbols) == WIFI_LDPC_ERROR_OVERLAP);
    // 16 + 8 * 192 bits leave 8 of a symbol's 1560.
    WifiLdpcPacket vht = {.format = WIFI_LDPC_FORMAT_VHT, .mcs = 9, .bandwidth_mhz = 80, .length = 192};
    EXPECT(wifi_ldpc_bcc_user_duration(&vht, 1, &symbols, &factor) == WIFI_LDPC_OK && symbols == 1 && factor == 4);
    EXPECT(wifi_ldpc_bcc_user_duration(&vht, 2, &symbols, &factor) == WIFI_LDPC_OK && symbols == 2 && factor == 4);
}

static void expect_mistake(WifiLdpcPacket packet, WifiLdpcStatus status, const char *cause) {
    char message[256];
    WifiLdpcPlan plan;
    EXPECT(wifi_ldpc_plan(&packet, &plan) == status);
    EXPECT(wifi_ldpc_packet_check(&packet, message, sizeof message) == status);
    EXPECT(strstr(message, cause) != NULL);
}

static void each_mistake_has_its_message(void) {
    const WifiLdpcPacket good = {.format = WIFI_LDPC_FORMAT_VHT, .mcs = 3, .bandwidth_mhz = 20, .length = 100};
    char message[8] = "unused";
    EXPECT(wifi_ldpc_packet_check(&good, message, sizeof message) == WIFI_LDPC_OK && message[0] == 0);

    WifiLdpcPacket packet = good;
    packet.mcs = 40;
    expect_mistake(packet, WIFI_LDPC_ERROR_PACKET, "MCS");
    EXPECT(wifi_ldpc_packet_check(&packet, message, sizeof message) == WIFI_LDPC_ERROR_PACKET);
    EXPECT(strcmp(message, "no such") == 0);
    EXPECT(wifi_ldpc_packet_check(&packet, NULL, 0) == WIFI_LDPC_ERROR_PACKET);
    packet = good;
    packet.bandwidth_mhz = 30;
    expect_mistake(packet, WIFI_LDPC_ERROR_PACKET, "MHz");
    packet = good;
    packet.streams = 9;
    expect_mistake(packet, WIFI_LDPC_ERROR_PACKET, "streams");
    packet = good;
    packet.length = 0;
    expect_mistake(packet, WIFI_LDPC_ERROR_PACKET, "length");
    packet = good;
    packet.symbols = 1;
    expect_mistake(packet, WIFI_LDPC_ERROR_PACKET, "symbols");
    packet = good;
    packet.ru_tones = 242;
    expect_mistake(packet, WIFI_LDPC_ERROR_VALUE, "ru_tones");
}

static void the_duplicate_mode_fills_twice_the_mapped_tones(void) {
    WifiLdpcPacket packet = {.format = WIFI_LDPC_FORMAT_EHT, .mcs = 14, .bandwidth_mhz = 80};
    EXPECT(wifi_ldpc_tone_count(&packet) == 468 && wifi_ldpc_data_tone_count(&packet) == 936);
    packet.mcs = 7;
    packet.streams = 2;
    EXPECT(wifi_ldpc_data_tone_count(&packet) == 980 && wifi_ldpc_points_per_symbol(&packet) == 1960);
    EXPECT(wifi_ldpc_data_tone_count(NULL) == 0);
}

int main(void) {
    each_mistake_has_its_message();
    the_duplicate_mode_fills_twice_the_mapped_tones();
    layout();
    tone_mapper();
    stages();
    several_users();
    bcc_users();
    return finish("packets");
}
