// A transmitter and a streaming receiver, with noise between them. It is C and C++ alike.
//
//   cc link.c $(pkg-config --cflags --libs wifi_ldpc) -o link && ./link
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <wifi_ldpc.h>

enum { LENGTH = 1500, MAX_CODED_BITS = 20000, MAX_SYMBOL_BITS = 2592 };

static void check(WifiLdpcStatus status, const char *step) {
    if (status != WIFI_LDPC_OK) {
        fprintf(stderr, "%s: %s\n", step, wifi_ldpc_status_message(status));
        exit(1);
    }
}

// From 0 to 1, and the same on every run.
static float uniform(void) {
    static uint32_t state = 1;
    state = state * 1664525u + 1013904223u;
    return (float)(state >> 8) / 16777216.0f;
}

// BPSK with nearly Gaussian noise. The receiver finds the scale of the LLRs by itself.
static float channel(int bit) {
    return (bit ? -1.0f : 1.0f) + 0.8f * (uniform() + uniform() + uniform() + uniform() - 2.0f);
}

int main(void) {
    static uint8_t sent[LENGTH], received[LENGTH], coded[MAX_CODED_BITS / 8];
    for (size_t i = 0; i < LENGTH; i++) sent[i] = (uint8_t)(256 * uniform());

    WifiLdpcPacket packet;
    memset(&packet, 0, sizeof packet);
    packet.format = WIFI_LDPC_FORMAT_HT;
    packet.mcs = 4;
    packet.bandwidth_mhz = 40;
    packet.length = LENGTH;

    WifiLdpcPlan plan;
    check(wifi_ldpc_plan(&packet, &plan), "plan");
    if (plan.n_avbits > MAX_CODED_BITS) return 1;
    check(wifi_ldpc_transmit(&packet, 93, 0, sent, LENGTH, coded, (plan.n_avbits + 7) / 8), "transmit");

    WifiLdpcReceiver *receiver;
    check(wifi_ldpc_receiver_new(NULL, &receiver), "new");
    check(wifi_ldpc_receiver_start(receiver, &packet), "start");
    unsigned wrong = 0;
    for (uint32_t symbol = 0, position = 0; symbol < plan.n_sym; symbol++) {
        float llrs[MAX_SYMBOL_BITS];
        for (uint32_t i = 0; i < plan.n_cbps; i++, position++) {
            int bit = coded[position / 8] >> position % 8 & 1;
            llrs[i] = channel(bit);
            wrong += (llrs[i] < 0) != bit;
        }
        check(wifi_ldpc_receiver_push_f32(receiver, llrs, plan.n_cbps, received, LENGTH, NULL, 0), "push");
    }
    WifiLdpcReport report;
    check(wifi_ldpc_receiver_finish(receiver, &report), "finish");
    wifi_ldpc_receiver_free(receiver);

    int good = report.success && wrong > 0 && memcmp(sent, received, LENGTH) == 0;
    printf("%u codewords, %u wrong bits on the air: the PSDU is %s\n", (unsigned)plan.n_cw, wrong,
           good ? "intact" : "damaged");
    return good ? 0 : 1;
}
