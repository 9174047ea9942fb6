id: wifi_ldpc_stream_decoder
label: Wi-Fi LDPC Stream Decoder
category: '[Wi-Fi LDPC]'
flags: [python]

parameters:
- id: n
  label: Codeword length
  dtype: int
  default: 1944
- id: rate
  label: Rate
  dtype: string
  default: 1/2
- id: algorithm
  label: Algorithm
  dtype: string
  default: fast
- id: max_iterations
  label: Most iterations
  dtype: int
  default: 20

inputs:
- domain: stream
  dtype: float

outputs:
- domain: stream
  dtype: byte

templates:
  imports: from gnuradio import wifi_ldpc
  make: wifi_ldpc.stream_decoder(${n}, ${rate}, ${algorithm}, ${max_iterations})

documentation: |-
  Turns each codeword's soft bits into its payload, one bit to a byte.
  A positive soft bit is a 1, and for fast, rescue and deep the scale does not matter.
  The first bit of a codeword that failed has the tag failed_codeword.

file_format: 1
