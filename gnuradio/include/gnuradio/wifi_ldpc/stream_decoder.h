// The fastest way to decode a stream of codewords.
#pragma once

#include <gnuradio/block.h>

#include <string>

namespace gr::wifi_ldpc {

// A block from n soft bits to k bits, one to a byte. A positive soft bit is a 1, and the settings are
// those of `make_decoder`. It decodes all the codewords that have arrived, and holds none back. The
// first bit of a codeword that failed has the tag "failed_codeword".
gr::block_sptr make_stream_decoder(unsigned n,
                                   const std::string& rate,
                                   const std::string& algorithm = "fast",
                                   unsigned max_iterations = 20);

} // namespace gr::wifi_ldpc
