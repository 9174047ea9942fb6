// Codewords as GNU Radio has them: one bit to a byte, and a positive soft bit for a 1.
#pragma once

#include <wifi_ldpc.h>

#include <cstdint>
#include <string>
#include <vector>

namespace gr::wifi_ldpc {

// Between `count` bits that are one to a byte, and the library's packed ones.
void pack(const uint8_t* bits, size_t count, uint8_t* packed);
void unpack(const uint8_t* packed, size_t count, uint8_t* bits);

struct named_code {
    WifiLdpcCode name{};
    size_t n;
    size_t k = 0;

    // Throws std::invalid_argument if there is no such code.
    named_code(unsigned length, const std::string& rate);

    size_t payload_bytes() const { return (k + 7) / 8; }
};

class codeword_decoder
{
public:
    // Throws std::invalid_argument for a bad setting.
    codeword_decoder(const named_code& code, const std::string& algorithm, unsigned max_iterations);
    codeword_decoder(const codeword_decoder&) = delete;
    codeword_decoder& operator=(const codeword_decoder&) = delete;
    ~codeword_decoder();

    // Turns n soft bits into k bits for each of `count` codewords. The result says how each went,
    // and holds until the next call.
    const std::vector<WifiLdpcOutcome>& decode(const float* soft_bits, size_t count, uint8_t* bits);

private:
    void decode_batch(const float* soft_bits, size_t count, uint8_t* bits, WifiLdpcOutcome* outcomes);

    named_code d_code;
    std::vector<float> d_without_nans;
    std::vector<uint8_t> d_payloads;
    std::vector<WifiLdpcOutcome> d_outcomes;
    WifiLdpcDecoder* d_decoder = nullptr;
};

} // namespace gr::wifi_ldpc
