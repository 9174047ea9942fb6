// What the blocks share in calling the C library.
#pragma once

#include <wifi_ldpc.h>

#include <stdexcept>
#include <string>

namespace gr::wifi_ldpc {

inline void check(WifiLdpcStatus status, const char* what)
{
    if (status != WIFI_LDPC_OK) {
        throw std::invalid_argument(std::string(what) + ": " + wifi_ldpc_status_message(status));
    }
}

// The rule that a packet breaks.
inline std::string mistake_in(const WifiLdpcPacket& packet)
{
    char message[256] = "";
    wifi_ldpc_packet_check(&packet, message, sizeof message);
    return message;
}

inline WifiLdpcPlan plan_of(const WifiLdpcPacket& packet, const char* what)
{
    WifiLdpcPlan plan;
    if (wifi_ldpc_plan(&packet, &plan) != WIFI_LDPC_OK) {
        throw std::invalid_argument(std::string(what) + ": " + mistake_in(packet));
    }
    return plan;
}

inline WifiLdpcConfig config_with(unsigned max_iterations)
{
    WifiLdpcConfig config = wifi_ldpc_config_default();
    config.max_iterations = max_iterations;
    return config;
}

} // namespace gr::wifi_ldpc
