// What a receiver makes of a packet's frames.
#include <math.h>
#include <string.h>

#include <wifi_ldpc.h>

#include "expect.h"

enum { LENGTH = 30, MOST_BITS = 2048 };

static uint8_t frame[LENGTH], psdu[LENGTH];
static WifiLdpcReport report;
static WifiLdpcVerdict verdict;

static void receive(WifiLdpcReceiver *receiver, const WifiLdpcPacket *packet, const uint8_t *coded) {
    WifiLdpcPlan plan;
    float llrs[MOST_BITS];
    EXPECT_OK(wifi_ldpc_plan(packet, &plan));
    for (uint32_t i = 0; i < plan.n_avbits; i++) llrs[i] = coded[i / 8] >> i % 8 & 1 ? -1.0f : 1.0f;
    EXPECT_OK(wifi_ldpc_receiver_start(receiver, packet));
    EXPECT(wifi_ldpc_receiver_verdict(receiver, psdu, LENGTH, &verdict, sizeof verdict) == WIFI_LDPC_ERROR_NOT_STARTED);
    EXPECT_OK(wifi_ldpc_receiver_push_f32(receiver, llrs, plan.n_avbits, psdu, LENGTH, NULL, 0));
    EXPECT_OK(wifi_ldpc_receiver_push_f32(receiver, NULL, 0, psdu, LENGTH, NULL, 0));
    EXPECT(wifi_ldpc_receiver_push_f32(receiver, llrs, 1, psdu, LENGTH, NULL, 0) == WIFI_LDPC_ERROR_LENGTH);
    EXPECT_OK(wifi_ldpc_receiver_finish(receiver, &report));
    EXPECT(wifi_ldpc_receiver_finish(receiver, &report) == WIFI_LDPC_ERROR_NOT_STARTED);
    EXPECT(wifi_ldpc_receiver_verdict(receiver, psdu, LENGTH - 1, &verdict, sizeof verdict) == WIFI_LDPC_ERROR_LENGTH);
    EXPECT_OK(wifi_ldpc_receiver_verdict(receiver, psdu, LENGTH, &verdict, sizeof verdict));
}

static void he_is_not_eht(WifiLdpcReceiver *receiver) {
    WifiLdpcPacket packet = {.format = WIFI_LDPC_FORMAT_HE, .mcs = 1, .bandwidth_mhz = 20, .length = LENGTH};
    WifiLdpcPlan plan;
    uint8_t coded[MOST_BITS / 8];
    EXPECT_OK(wifi_ldpc_plan(&packet, &plan));
    for (uint32_t seed = 1; seed <= 127; seed++) {
        packet.format = WIFI_LDPC_FORMAT_HE;
        EXPECT_OK(wifi_ldpc_transmit(&packet, seed, 0, frame, LENGTH, coded, (plan.n_avbits + 7) / 8));
        receive(receiver, &packet, coded);
        EXPECT(report.success && verdict.fcs_valid && !verdict.is_ampdu && verdict.cause == WIFI_LDPC_CAUSE_NONE);
        EXPECT(isnan(verdict.snr_db) && isnan(verdict.gain));

        packet.format = WIFI_LDPC_FORMAT_EHT;
        receive(receiver, &packet, coded);
        EXPECT(!report.success && !report.failed_codewords && !verdict.good_frames);
        EXPECT(verdict.cause == WIFI_LDPC_CAUSE_HE && verdict.cause_confirmed);
    }
}

static void a_seed_of_zero_needs_a_valid_fcs(WifiLdpcReceiver *receiver) {
    const WifiLdpcPacket packet = {.mcs = 1, .bandwidth_mhz = 20, .length = LENGTH};
    WifiLdpcPlan plan;
    uint8_t unscrambled[2 + LENGTH] = {0}, coded[MOST_BITS / 8];
    EXPECT_OK(wifi_ldpc_plan(&packet, &plan));
    memcpy(unscrambled + 2, frame, LENGTH);
    for (uint32_t is_damaged = 0; is_damaged <= 1; is_damaged++) {
        unscrambled[9] ^= (uint8_t)is_damaged;
        EXPECT_OK(wifi_ldpc_encode_scrambled(&packet, unscrambled, sizeof unscrambled, coded, (plan.n_avbits + 7) / 8));
        receive(receiver, &packet, coded);
        EXPECT(report.scrambler_seed == 0 && report.success == !is_damaged);

        WifiLdpcFrame found;
        size_t count;
        EXPECT_OK(wifi_ldpc_psdu_frames(&packet, psdu, LENGTH, &found, sizeof found, 1, &count));
        EXPECT(count == 1 && found.offset == 0 && found.length == LENGTH && found.fcs_ok == !is_damaged);
    }
}

// Each axis is off by 0.05, one way or the other, so the SNR is 1 / (2 * 0.05^2), or 23 dB.
static void points_show_their_snr(void) {
    const WifiLdpcPacket packet = {.mcs = 1, .bandwidth_mhz = 20, .length = LENGTH};
    WifiLdpcPlan plan;
    WifiLdpcPointReceiver *receiver;
    float points[MOST_BITS];
    EXPECT_OK(wifi_ldpc_plan(&packet, &plan));
    const size_t count = plan.n_sym * 52;
    EXPECT_OK(wifi_ldpc_transmit_points(&packet, 93, 0, frame, LENGTH, points, count));
    for (size_t i = 0; i < 2 * count; i++) points[i] += i % 4 < 2 ? 0.05f : -0.05f;
    EXPECT_OK(wifi_ldpc_point_receiver_new(NULL, NULL, &receiver));
    EXPECT_OK(wifi_ldpc_point_receiver_start(receiver, &packet));
    EXPECT_OK(wifi_ldpc_point_receiver_push_f32(receiver, points, count, NULL, 0, psdu, LENGTH, NULL, 0));
    EXPECT_OK(wifi_ldpc_point_receiver_verdict(receiver, psdu, LENGTH, &verdict, sizeof verdict));
    EXPECT(verdict.fcs_valid && fabsf(verdict.snr_db - 23) < 0.5f && fabsf(verdict.gain - 1) < 0.02f);
    wifi_ldpc_point_receiver_free(receiver);
}

int main(void) {
    memset(frame, 0xa5, LENGTH);
    EXPECT_OK(wifi_ldpc_fcs(frame, LENGTH - 4, frame + LENGTH - 4));
    WifiLdpcReceiver *receiver;
    EXPECT_OK(wifi_ldpc_receiver_new(NULL, &receiver));
    he_is_not_eht(receiver);
    a_seed_of_zero_needs_a_valid_fcs(receiver);
    wifi_ldpc_receiver_free(receiver);
    points_show_their_snr();
    return finish("verdicts");
}
