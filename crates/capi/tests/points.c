// Points and frames, on a packet from another transmitter. WIFI_LDPC_SHARED says where it is.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <wifi_ldpc.h>

#include "expect.h"

// Two streams of QPSK, with 25 frames of 54 octets.
static const WifiLdpcPacket SIGNALLED = {
    .format = WIFI_LDPC_FORMAT_HE, .mcs = 2, .bandwidth_mhz = 20, .streams = 2, .symbols = 18, .padding_factor = 1};
enum { PER_SYMBOL = 2 * 234, POINTS = 18 * PER_SYMBOL, PSDU_BYTES = 1512, FRAMES = 25, FRAME_BYTES = 54 };
// The file's levels are odd multiples of 256, and QPSK's power is 2.
static const float SCALE = 362.04f;

static int16_t levels[2 * POINTS];
static float points[2 * POINTS];
static uint8_t sent[PSDU_BYTES], psdu[PSDU_BYTES];
static WifiLdpcReport report;

static void read_file(const char *ending, void *bytes, size_t count) {
    char path[4096];
    const char *shared = getenv("WIFI_LDPC_SHARED");
    snprintf(path, sizeof path, "%s/vectors/points/pico-he20-mcs2-2ss.%s", shared ? shared : "../shared", ending);
    FILE *file = fopen(path, "rb");
    EXPECT(file && fread(bytes, 1, count, file) == count);
    if (file) fclose(file);
}

static WifiLdpcStatus push(WifiLdpcPointReceiver *receiver, size_t count, const float *weights, size_t weight_count) {
    return wifi_ldpc_point_receiver_push_f32(receiver, points, count, weights, weight_count, psdu, PSDU_BYTES, NULL, 0);
}

static void symbol_by_symbol(WifiLdpcPointReceiver *receiver) {
    EXPECT(wifi_ldpc_points_per_symbol(&SIGNALLED) == PER_SYMBOL);
    EXPECT_OK(wifi_ldpc_point_receiver_start(receiver, &SIGNALLED));
    for (const int16_t *symbol = levels; symbol < levels + 2 * POINTS; symbol += 2 * PER_SYMBOL) {
        EXPECT(wifi_ldpc_point_receiver_finish(receiver, &report) == WIFI_LDPC_ERROR_LENGTH);
        EXPECT_OK(wifi_ldpc_point_receiver_push_i16(receiver, symbol, PER_SYMBOL, SCALE, NULL, 0, psdu, PSDU_BYTES, NULL, 0));
    }
    EXPECT_OK(wifi_ldpc_point_receiver_finish(receiver, &report));
    EXPECT(report.success && report.scrambler_seed == 114 && memcmp(psdu, sent, PSDU_BYTES) == 0);
}

static void weights_and_misuse(WifiLdpcPointReceiver *receiver) {
    // An interferer on one point in 20, which its weight erases.
    float weights[PER_SYMBOL];
    for (int i = 0; i < PER_SYMBOL; i++) weights[i] = i % 20 ? 1 : 0;
    for (int i = 0; i < 2 * POINTS; i++) points[i] = weights[i / 2 % PER_SYMBOL] ? levels[i] / SCALE : 9;
    for (int weighted = 0; weighted <= 1; weighted++) {
        EXPECT_OK(wifi_ldpc_point_receiver_start(receiver, &SIGNALLED));
        EXPECT(push(receiver, POINTS - 1, NULL, 0) == WIFI_LDPC_ERROR_LENGTH);
        EXPECT(push(receiver, POINTS, weights, 234) == WIFI_LDPC_ERROR_LENGTH);
        EXPECT_OK(push(receiver, POINTS, weights, weighted * PER_SYMBOL));
        EXPECT(push(receiver, PER_SYMBOL, NULL, 0) == WIFI_LDPC_ERROR_LENGTH);
        EXPECT_OK(wifi_ldpc_point_receiver_finish(receiver, &report));
        EXPECT((memcmp(psdu, sent, PSDU_BYTES) == 0) == weighted);
    }

    weights[0] = -1;
    EXPECT_OK(wifi_ldpc_point_receiver_start(receiver, &SIGNALLED));
    EXPECT(push(receiver, POINTS, weights, PER_SYMBOL) == WIFI_LDPC_ERROR_VALUE);
    points[POINTS] = NAN;
    EXPECT_OK(wifi_ldpc_point_receiver_start(receiver, &SIGNALLED));
    EXPECT(push(receiver, POINTS, NULL, 0) == WIFI_LDPC_ERROR_NAN);
    EXPECT(push(receiver, PER_SYMBOL, NULL, 0) == WIFI_LDPC_ERROR_NOT_STARTED);
}

static void transmitter(void) {
    EXPECT_OK(wifi_ldpc_transmit_points(&SIGNALLED, 114, report.service, sent, PSDU_BYTES, points, POINTS));
    // The last symbol's padding is each transmitter's own choice.
    int wrong = 0;
    for (int i = 0; i < 2 * (POINTS - PER_SYMBOL); i++) wrong += (points[i] > 0) != (levels[i] > 0);
    EXPECT(wrong == 0 && points[0] * points[0] > 0.499f && points[0] * points[0] < 0.501f);
    EXPECT(wifi_ldpc_transmit_points(&SIGNALLED, 114, 0, sent, PSDU_BYTES, points, PER_SYMBOL) == WIFI_LDPC_ERROR_LENGTH);
}

static void frames(void) {
    const uint32_t he = WIFI_LDPC_FORMAT_HE;
    WifiLdpcFrame found[FRAMES];
    uint8_t joined[FRAMES * FRAME_BYTES];
    size_t lengths[FRAMES], count, length;
    EXPECT(wifi_ldpc_ampdu_frames(he, sent, PSDU_BYTES, NULL, sizeof *found, 0, &count) == WIFI_LDPC_OK && count == FRAMES);
    EXPECT_OK(wifi_ldpc_ampdu_frames(he, sent, PSDU_BYTES, found, sizeof *found, FRAMES, &count));
    for (uint32_t i = 0; i < FRAMES; i++) {
        EXPECT(found[i].offset == 4 + 60 * i && found[i].length == FRAME_BYTES && found[i].fcs_ok);
        memcpy(joined + i * FRAME_BYTES, sent + 4 + 60 * i, FRAME_BYTES);
        lengths[i] = FRAME_BYTES;
    }

    EXPECT(wifi_ldpc_ampdu_length(he, joined, sizeof joined, lengths, FRAMES, &length) == WIFI_LDPC_OK && length == 1498);
    EXPECT(wifi_ldpc_ampdu_length(he, joined, sizeof joined, lengths, FRAMES - 1, &length) == WIFI_LDPC_ERROR_LENGTH);
    EXPECT(wifi_ldpc_ampdu_build(he, joined, sizeof joined, lengths, FRAMES, psdu, 1497) == WIFI_LDPC_ERROR_LENGTH);
    EXPECT_OK(wifi_ldpc_ampdu_build(he, joined, sizeof joined, lengths, FRAMES, psdu, PSDU_BYTES));
    EXPECT(memcmp(psdu, sent, 1498) == 0 && wifi_ldpc_ampdu_is_intact(he, psdu, PSDU_BYTES));

    psdu[70] ^= 1;
    EXPECT_OK(wifi_ldpc_ampdu_frames(he, psdu, PSDU_BYTES, found, sizeof *found, FRAMES, &count));
    EXPECT(count == FRAMES && !found[1].fcs_ok && found[2].fcs_ok && !wifi_ldpc_ampdu_is_intact(he, psdu, PSDU_BYTES));
}

int main(void) {
    WifiLdpcPointReceiver *receiver;
    read_file("points.i16", levels, sizeof levels);
    read_file("psdu.bin", sent, sizeof sent);
    EXPECT_OK(wifi_ldpc_point_receiver_new(NULL, NULL, &receiver));
    symbol_by_symbol(receiver);
    transmitter();
    weights_and_misuse(receiver);
    frames();
    wifi_ldpc_point_receiver_free(receiver);
    return finish("points");
}
