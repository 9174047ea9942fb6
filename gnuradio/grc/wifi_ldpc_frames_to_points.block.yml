id: wifi_ldpc_frames_to_points
label: Wi-Fi Frames to Points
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
- id: append_fcs
  label: Append the FCS
  dtype: bool
  default: 'False'

inputs:
- domain: message
  id: frames

outputs:
- domain: message
  id: points
  optional: true

templates:
  imports: from gnuradio import wifi_ldpc
  make: >-
    wifi_ldpc.frames_to_points(append_fcs=${append_fcs},
    format="${format}", mcs=${mcs}, bandwidth=${bandwidth}, streams=${streams}, **${more})

documentation: |-
  Turns a PDU of a MAC frame into a PDU of its packet's constellation points.
  Other fields are a dictionary, such as {"ru_tones": 106, "dcm": True}.
  A PDU's metadata overrides any field.

file_format: 1
