id: wifi_ldpc_points_to_frames
label: Wi-Fi Points to Frames
category: '[Wi-Fi LDPC]'
flags: [python]

parameters:
- id: format
  label: Format
  dtype: enum
  default: he
  options: [ht, vht, he, eht]
  option_labels: [HT (802.11n), VHT (802.11ac), HE (802.11ax), EHT (802.11be)]
- id: mcs
  label: MCS
  dtype: int
  default: 0
- id: bandwidth
  label: Bandwidth (MHz)
  dtype: int
  default: 20
- id: streams
  label: Spatial streams
  dtype: int
  default: 1
- id: more
  label: Other fields
  dtype: raw
  default: '{}'
  hide: part
- id: algorithm
  label: Algorithm
  dtype: string
  default: fast
- id: max_iterations
  label: Most iterations
  dtype: int
  default: 20

inputs:
- domain: message
  id: points

outputs:
- domain: message
  id: frames
  optional: true
- domain: message
  id: psdu
  optional: true

templates:
  imports: from gnuradio import wifi_ldpc
  make: >-
    wifi_ldpc.points_to_frames(algorithm=${algorithm}, max_iterations=${max_iterations},
    format="${format}", mcs=${mcs}, bandwidth=${bandwidth}, streams=${streams}, **${more})

documentation: |-
  Turns a PDU of a packet's equalised points into the frames whose FCS is valid.
  The PDU's metadata or the other fields must give length, or symbols with padding_factor and extra.
  The metadata's weights, if any, are proportional to each point's signal-to-noise ratio.

file_format: 1
