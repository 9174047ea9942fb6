// The stack that the header promises is enough. Each call runs in a thread that has just that much.
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>

#include <wifi_ldpc.h>

#include "expect.h"

static const WifiLdpcPacket PACKET = {.format = WIFI_LDPC_FORMAT_HE, .mcs = 7, .bandwidth_mhz = 20, .length = 100};
static const char *algorithm;
static WifiLdpcDecoder *decoder;
static WifiLdpcReceiver *receiver;
static WifiLdpcPointReceiver *point_receiver;

static void *make_released_handles(void *unused) {
    WifiLdpcConfig config = wifi_ldpc_config_default();
    config.rescue = 1;
    EXPECT_OK(wifi_ldpc_decoder_new((WifiLdpcCode){1944, 1, 2}, &config, &decoder));
    EXPECT_OK(wifi_ldpc_receiver_new(&config, &receiver));
    return unused;
}

static void *make_point_receiver(void *unused) {
    WifiLdpcConfig config = wifi_ldpc_config_default();
    config.rescue = 1;
    EXPECT_OK(wifi_ldpc_point_receiver_new(algorithm, &config, &point_receiver));
    return unused;
}

// The points are corrupted, so that every stage of a decoder runs.
static void *send_and_receive(void *unused) {
    static float points[2 * 234];
    static uint8_t psdu[100];
    WifiLdpcReport report;
    EXPECT_OK(wifi_ldpc_transmit_points(&PACKET, 93, 0, psdu, 100, points, 234));
    for (int i = 0; i < 2 * 234; i += 2) points[i] = -points[i] / 3;
    EXPECT_OK(wifi_ldpc_point_receiver_start(point_receiver, &PACKET));
    EXPECT_OK(wifi_ldpc_point_receiver_push_f32(point_receiver, points, 234, NULL, 0, psdu, 100, NULL, 0));
    EXPECT(wifi_ldpc_point_receiver_finish(point_receiver, &report) == WIFI_LDPC_OK && !report.success);
    wifi_ldpc_point_receiver_free(point_receiver);
    return unused;
}

static void run_with(size_t kibibytes, void *(*function)(void *), const char *name) {
    pthread_attr_t attributes;
    pthread_t thread;
    // An overflow kills the program, so say first what is running.
    fprintf(stderr, "%s in %zu KiB\n", name, kibibytes);
    pthread_attr_init(&attributes);
    EXPECT(pthread_attr_setstacksize(&attributes, 1024 * kibibytes) == 0);
    EXPECT(pthread_create(&thread, &attributes, function, NULL) == 0 && pthread_join(thread, NULL) == 0);
    pthread_attr_destroy(&attributes);
}

int main(void) {
    run_with(160, make_released_handles, "the released constructors");
    wifi_ldpc_decoder_free(decoder);
    wifi_ldpc_receiver_free(receiver);
    run_with(512, make_point_receiver, "making a point receiver");
    run_with(64, send_and_receive, "the rescue");
    algorithm = "deep";
    run_with(512, make_point_receiver, "making a deep one");
    run_with(128, send_and_receive, "the deep decoder");
    return finish("stack");
}
