// The Wi-Fi LDPC codes for GNU Radio's FEC blocks.
//
// Bits are one to a byte. As elsewhere in GNU Radio, a positive soft bit is a 1.
#pragma once

#include <gnuradio/fec/generic_decoder.h>
#include <gnuradio/fec/generic_encoder.h>

#include <string>

namespace gr::wifi_ldpc {

// An encoder for the code of length `n` and a `rate` such as "5/6". A streaming block hands it
// `codewords` at a time. Throws std::invalid_argument if there is no such code.
fec::generic_encoder::sptr make_encoder(unsigned n, const std::string& rate, unsigned codewords = 1);

// The matching decoder. A NaN is an erasure. `algorithm` is a name that `wifi-ldpc decode
// --algorithm` takes. For "fast", "rescue" and "deep", soft bits may have any scale, and the others
// need true LLRs. Throws std::invalid_argument for a bad setting.
fec::generic_decoder::sptr make_decoder(unsigned n,
                                        const std::string& rate,
                                        unsigned codewords = 1,
                                        const std::string& algorithm = "fast",
                                        unsigned max_iterations = 20);

} // namespace gr::wifi_ldpc
