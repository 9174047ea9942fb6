// Message blocks between MAC frames and the constellation points of a packet's data field.
//
// `packet` is a PMT dictionary of a packet's fields, such as format and mcs. The same keys in a
// PDU's metadata override it for that PDU. A message that cannot be used is logged and dropped.
#pragma once

#include <gnuradio/block.h>

#include <string>

namespace gr::wifi_ldpc {

// Port "frames" takes a PDU of one frame, or of a PMT vector of frames for one A-MPDU. Port
// "points" gives a PDU of complex points, whose metadata has what a receiver needs.
block_sptr make_frames_to_points(const pmt::pmt_t& packet, bool append_fcs = false);

// Port "points" takes a PDU of a packet's equalised points. Port "frames" gives each frame whose
// FCS is valid, and port "psdu" gives every PSDU, damaged or not.
block_sptr make_points_to_frames(const pmt::pmt_t& packet,
                                 const std::string& algorithm = "fast",
                                 unsigned max_iterations = 20);

} // namespace gr::wifi_ldpc
