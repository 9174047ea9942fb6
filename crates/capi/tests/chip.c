// A real chip's packets, with their true weights. WIFI_LDPC_SHARED says where they are.
#include <stdlib.h>
#include <string.h>

#include <wifi_ldpc.h>

#include "expect.h"

static int16_t points[15 * 980][2];
static float weights[15 * 980];
static uint8_t sent[2048], psdu[2048];

// Gives the number of items that were read.
static size_t read_file(const char *name, const char *ending, void *items, size_t item_size, size_t capacity) {
    char path[4096];
    const char *shared = getenv("WIFI_LDPC_SHARED");
    snprintf(path, sizeof path, "%s/vectors/packets/%s.%s", shared ? shared : "../shared", name, ending);
    FILE *file = fopen(path, "rb");
    EXPECT(file);
    if (!file) return 0;
    const size_t count = fread(items, item_size, capacity / item_size, file);
    fclose(file);
    return count;
}

static void decodes(WifiLdpcPointReceiver *receiver, const WifiLdpcPacket *packet, const char *name, const char *snrs) {
    const size_t point_count = read_file(name, "ci16", points, sizeof *points, sizeof points);
    const size_t weight_count = read_file(snrs, "weights.f32", weights, sizeof *weights, sizeof weights);
    const size_t length = read_file(name, "psdu.bin", sent, 1, sizeof sent);
    WifiLdpcReport report = {0};
    WifiLdpcVerdict verdict = {0};
    EXPECT(weight_count > 0);
    EXPECT_OK(wifi_ldpc_point_receiver_start(receiver, packet));
    EXPECT_OK(wifi_ldpc_point_receiver_push_i16(receiver, *points, point_count, 4096, weights, weight_count, psdu, length, NULL, 0));
    EXPECT_OK(wifi_ldpc_point_receiver_finish(receiver, &report));
    EXPECT_OK(wifi_ldpc_point_receiver_verdict(receiver, psdu, length, &verdict, sizeof verdict));
    EXPECT(report.success && verdict.fcs_valid && memcmp(psdu, sent, length) == 0);
}

int main(void) {
    const WifiLdpcPacket eht = {.format = WIFI_LDPC_FORMAT_EHT, .mcs = 0, .bandwidth_mhz = 20, .streams = 2,
                                .symbols = 11, .padding_factor = 3, .extra = WIFI_LDPC_EXTRA_ON};
    const WifiLdpcPacket he = {.format = WIFI_LDPC_FORMAT_HE, .mcs = 1, .bandwidth_mhz = 80,
                               .symbols = 15, .padding_factor = 2, .extra = WIFI_LDPC_EXTRA_OFF};
    WifiLdpcPointReceiver *receiver;
    EXPECT_OK(wifi_ldpc_point_receiver_new(NULL, NULL, &receiver));
    decodes(receiver, &eht, "chip-eht20-mcs0-2ss-0", "chip-eht20-true-snr");
    decodes(receiver, &eht, "chip-eht20-mcs0-2ss-1", "chip-eht20-true-snr");
    decodes(receiver, &he, "chip-he80-mcs1", "chip-he80-mcs1");
    wifi_ldpc_point_receiver_free(receiver);
    return finish("chip");
}
