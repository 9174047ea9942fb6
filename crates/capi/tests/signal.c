// Signal fields, tones and the demapper.
#include <math.h>
#include <string.h>

#include <wifi_ldpc.h>

#include "expect.h"

static const char CHIP_HE[] = "1111000000000010000011000011111111000010101000000000";
static const char CHIP_EHT[] = "0000000000000111111111111110100000100100000110000000"
                               "0000101001110111100000000000000000011000010010000000";
static const char HT[] = "111000000001111000000000111100100001011010000000";
static const char VHT_BCC[] = "101011111100000000000001000000010101110011000000";

static uint8_t bits[16];
static WifiLdpcPacket packet;
static WifiLdpcPreamble preamble;

static WifiLdpcStatus read_fields(uint32_t format, uint32_t length, const char *text) {
    memset(bits, 0, sizeof bits);
    for (size_t i = 0; text[i]; i++) bits[i / 8] |= (text[i] == '1') << i % 8;
    return wifi_ldpc_read_signal(format, length, bits, strlen(text), &packet, &preamble);
}

static void expect_real_fields(uint32_t format, uint32_t length, const char *text, uint32_t symbols, uint32_t octets) {
    WifiLdpcPlan plan;
    WifiLdpcSignal signal;
    EXPECT_OK(read_fields(format, length, text));
    EXPECT_OK(wifi_ldpc_plan(&packet, &plan));
    EXPECT(plan.n_sym == symbols && plan.psdu_length == octets);
    EXPECT_OK(wifi_ldpc_write_signal(&packet, &preamble, &signal));
    EXPECT(signal.l_sig_length == length && signal.bit_count == strlen(text) && !memcmp(signal.bits, bits, 16));
}

static void signal_fields(void) {
    expect_real_fields(WIFI_LDPC_FORMAT_HT, 21, HT, 4, 120);
    expect_real_fields(WIFI_LDPC_FORMAT_EHT, 156, CHIP_EHT, 11, 305);
    expect_real_fields(WIFI_LDPC_FORMAT_HE, 172, CHIP_HE, 15, 1773);
    EXPECT(packet.mcs == 1 && packet.bandwidth_mhz == 80 && preamble.ltf_size == 2 && preamble.data_start_ns == 43200);
    EXPECT_OK(wifi_ldpc_read_signal(WIFI_LDPC_FORMAT_HE, 172, bits, 52, &packet, NULL));
    EXPECT(wifi_ldpc_read_signal(WIFI_LDPC_FORMAT_HE, 172, bits, 48, &packet, NULL) == WIFI_LDPC_ERROR_LENGTH);
    EXPECT(read_fields(WIFI_LDPC_FORMAT_HE, 173, CHIP_HE) == WIFI_LDPC_ERROR_RESERVED);
    EXPECT(read_fields(WIFI_LDPC_FORMAT_HE, 4, CHIP_HE) == WIFI_LDPC_ERROR_PACKET);
    EXPECT(read_fields(WIFI_LDPC_FORMAT_HE, 13, CHIP_HE) == WIFI_LDPC_ERROR_NO_DATA);
    EXPECT(read_fields(WIFI_LDPC_FORMAT_VHT, 51, VHT_BCC) == WIFI_LDPC_ERROR_BCC);
    EXPECT(read_fields(WIFI_LDPC_FORMAT_HT, 21, "011000000001111000000000111100100001011010000000") == WIFI_LDPC_ERROR_CRC);
    EXPECT(read_fields(WIFI_LDPC_FORMAT_HE, 172, "0111000000000010000011000011111111000010101101000000") == WIFI_LDPC_ERROR_MULTI_USER);

    WifiLdpcPacket vht = {.format = WIFI_LDPC_FORMAT_VHT, .bandwidth_mhz = 20, .length = 104};
    WifiLdpcPreamble long_guard = {.guard_interval_ns = 1600};
    WifiLdpcSignal signal;
    EXPECT_OK(wifi_ldpc_write_signal(&vht, NULL, &signal));
    EXPECT(signal.service == 62208 && signal.vht_sig_b_bit_count == 26 && signal.vht_sig_b[0] == 26);
    EXPECT(wifi_ldpc_write_signal(&vht, &long_guard, &signal) == WIFI_LDPC_ERROR_VALUE);
}

static void tones_and_bins(void) {
    WifiLdpcPacket unit = {.format = WIFI_LDPC_FORMAT_HE, .ru_tones = 26};
    WifiLdpcTones *tones;
    EXPECT(wifi_ldpc_tones_new(&unit, 0, 0, &tones) == WIFI_LDPC_ERROR_PACKET && !tones);
    EXPECT_OK(wifi_ldpc_tones_new(&unit, 20, 5, &tones));
    size_t data_count, pilot_count, fft_size;
    int16_t subcarriers[24], pilots[2];
    EXPECT_OK(wifi_ldpc_tones_counts(tones, &data_count, &pilot_count, &fft_size));
    EXPECT(data_count == 24 && pilot_count == 2 && fft_size == 256);
    EXPECT_OK(wifi_ldpc_tones_list(tones, subcarriers, 24, pilots, 2));
    EXPECT(subcarriers[0] == -16 && subcarriers[12] == 4 && pilots[0] == -10 && pilots[1] == 10);

    float bins[256], data[24], shifted[256] = {0};
    for (int i = 0; i < 256; i++) bins[i] = i < 128 ? i : i - 256;
    EXPECT_OK(wifi_ldpc_tones_extract(tones, WIFI_LDPC_BINS_NATURAL, sizeof *bins, bins, 256, data, 24));
    EXPECT(data[0] == -16 && data[23] == 16);
    EXPECT_OK(wifi_ldpc_tones_insert(tones, WIFI_LDPC_BINS_SHIFTED, sizeof *bins, data, 24, shifted, 256));
    EXPECT(shifted[128 - 16] == -16 && shifted[128 + 4] == 4 && shifted[128 + 10] == 0);
    EXPECT(wifi_ldpc_tones_extract(tones, 0, 8, bins, 128, data, 12) == WIFI_LDPC_ERROR_LENGTH);
    EXPECT(wifi_ldpc_tones_extract(tones, 0, 3, bins, 256, data, 24) == WIFI_LDPC_ERROR_VALUE);
    wifi_ldpc_tones_free(tones);
}

static void points_to_llrs(void) {
    // In BPSK the LLR is -4 times the weight times I, and HT has no tone mapper.
    WifiLdpcPacket bpsk = {.format = WIFI_LDPC_FORMAT_HT, .bandwidth_mhz = 20};
    float points[2 * 104] = {0}, weights[104], llrs[104];
    int16_t levels[2 * 104] = {0};
    for (int i = 0; i < 104; i++) {
        levels[2 * i] = (int16_t)(i - 50);
        points[2 * i] = (i - 50) / 64.0f;
        weights[i] = 1.0f + i;
    }
    EXPECT_OK(wifi_ldpc_demap_f32(&bpsk, points, 104, weights, 104, llrs, 104));
    EXPECT(fabsf(llrs[0] - 3.125f) < 1e-3f && fabsf(llrs[66] + 67.0f) < 1e-2f);
    EXPECT_OK(wifi_ldpc_demap_i16(&bpsk, levels, 104, 64.0f, weights, 52, llrs, 104));
    EXPECT(fabsf(llrs[66] + 15.0f) < 1e-2f);
    EXPECT_OK(wifi_ldpc_demap_f32(&bpsk, points, 104, NULL, 0, llrs, 104));
    EXPECT(fabsf(llrs[66] + 1.0f) < 1e-3f);
    EXPECT(wifi_ldpc_demap_f32(&bpsk, points, 100, NULL, 0, llrs, 100) == WIFI_LDPC_ERROR_LENGTH);
    EXPECT(wifi_ldpc_demap_f32(&bpsk, points, 104, weights, 53, llrs, 104) == WIFI_LDPC_ERROR_LENGTH);
}

int main(void) {
    signal_fields();
    tones_and_bins();
    points_to_llrs();
    return finish("signal");
}
