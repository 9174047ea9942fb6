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

inline WifiLdpcConfig config_with(unsigned max_iterations)
{
    WifiLdpcConfig config = wifi_ldpc_config_default();
    config.max_iterations = max_iterations;
    return config;
}

} // namespace gr::wifi_ldpc
