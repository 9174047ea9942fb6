// Each function returns a type that GNU Radio has bound already, so there is no class to bind.
#include <gnuradio/wifi_ldpc/fec.h>
#include <gnuradio/wifi_ldpc/packet_blocks.h>
#include <gnuradio/wifi_ldpc/stream_decoder.h>

#include <pybind11/pybind11.h>

PYBIND11_MODULE(_bindings, module)
{
    pybind11::module_::import("gnuradio.gr");
    pybind11::module_::import("gnuradio.fec");
    module.def("make_encoder", &gr::wifi_ldpc::make_encoder);
    module.def("make_decoder", &gr::wifi_ldpc::make_decoder);
    module.def("make_stream_decoder", &gr::wifi_ldpc::make_stream_decoder);
    module.def("make_frames_to_points", &gr::wifi_ldpc::make_frames_to_points);
    module.def("make_points_to_frames", &gr::wifi_ldpc::make_points_to_frames);
}
