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
  A positive soft bit is a 1, and the scale does not matter.
  Many codewords in a frame are faster in a stream, since the scheduler then does less.
  But the block waits for a whole frame, so a stream's last few codewords are not decoded.

file_format: 1
