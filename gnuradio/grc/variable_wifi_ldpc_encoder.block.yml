id: variable_wifi_ldpc_encoder
label: Wi-Fi LDPC Encoder Definition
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
- id: value
  label: Value
  dtype: raw
  default: '"made when the flowgraph runs"'
  hide: all

value: ${ value }

templates:
  imports: from gnuradio import wifi_ldpc
  var_make: self.${id} = ${id} = wifi_ldpc.encoder(${n}, ${rate}, ${codewords})

documentation: |-
  Give this variable's ID to any FEC encoder block.
  A codeword is its payload and then its parity, one bit a byte.

file_format: 1
