id: variable_wifi_ldpc_decoder
label: Wi-Fi LDPC Decoder Definition
category: '[Wi-Fi LDPC]'
flags: [show_id, python]

parameters:
- id: n
  label: Codeword length
  dtype: int
  default: 1944
- id: rate
  label: Rate
  dtype: string
  default: 1/2
- id: codewords
  label: Codewords in a frame
  dtype: int
  default: 1
- id: algorithm
  label: Algorithm
  dtype: string
  default: fast
- id: max_iterations
  label: Most iterations
  dtype: int
  default: 20
- id: value
  label: Value
  dtype: raw
  default: '"made when the flowgraph runs"'
  hide: all

value: ${ value }

templates:
  imports: from gnuradio import wifi_ldpc
  var_make: self.${id} = ${id} = wifi_ldpc.decoder(${n}, ${rate}, ${codewords}, ${algorithm}, ${max_iterations})

documentation: |-
  Give this variable's ID to any FEC decoder block.
  A positive soft bit is a 1, and for fast, rescue and deep the scale does not matter.
  A streaming block waits for a whole frame, so only 1 codeword in a frame gives every codeword back.
  Hundreds are several times as fast. The Wi-Fi LDPC Stream Decoder is fast and holds none back.

file_format: 1
