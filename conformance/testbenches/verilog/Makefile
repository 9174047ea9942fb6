# Runs the encoder and the decoder under Icarus Verilog on every file of inputs in a folder, and
# writes their results beside it:
#
#     make -f conformance/testbenches/verilog/Makefile VECTORS=run [ENCODER=mine.v] [DECODER=mine.v]
#
# LAYERS=0 is for a decoder that does not show its layers' values.

here := $(dir $(lastword $(MAKEFILE_LIST)))
VECTORS ?= run
ENCODER ?= $(here)../ldpc_encoder.v
DECODER ?= $(here)../ldpc_decoder.v
LAYERS ?= 1

# Such as encode-648-12.
sets_of = $(basename $(basename $(notdir $(wildcard $(VECTORS)/$(1)))))
encodings := $(call sets_of,encode-*.payload.mem)
decodings := $(call sets_of,decode-*.llrs.mem)
ifeq ($(encodings)$(decodings),)
$(error $(VECTORS) has no encode-*.payload.mem or decode-*.llrs.mem: write them with `wifi-ldpc vectors`)
endif

.PHONY: all $(encodings) $(decodings)
all: $(encodings) $(decodings)

stem = $(VECTORS)/$@
matrix = $(here)../../../standards/n$(word 2,$(subst -, ,$@))_r$(word 3,$(subst -, ,$@)).qc
# A .qc file starts with its block columns, its block rows and Z.
sizes = $(join COLUMNS= ROWS= Z=,$(shell head -n 1 $(matrix)))

$(encodings): bench = encoder_bench
$(encodings): design = $(ENCODER)
$(encodings): inputs = $(stem).payload.mem
$(encodings): results = codeword

$(decodings): bench = decoder_bench
$(decodings): design = $(DECODER)
$(decodings): inputs = $(stem).llrs.mem
$(decodings): results = codeword status posteriors q r p
$(decodings): settings = LAYERS=$(LAYERS) $(shell head -n 1 $(inputs) | sed 's/":/=/g' | \
    grep -oE '[a-z_]+=[a-z0-9]+' | sed -n -f $(here)settings.sed)

# The old results go first, so that they cannot pass for those of a run that failed.
$(encodings) $(decodings):
	@rm -f $(results:%=$(stem).%.mem)
	@grep -q '"bus":"z","bit_order":"lsb"' $(inputs) || \
	    { echo "this bench needs vectors made with --bus z --bit-order lsb" >&2; exit 1; }
	@iverilog -o $(stem).vvp -s $(bench) \
	    $(addprefix -P$(bench).,$(sizes) $(settings)) \
	    -P$(bench).COUNT=$$(grep -c '^// $@' $(inputs)) \
	    -P$(bench).MATRIX='"$(matrix)"' \
	    -P$(bench).STEM='"$(stem)"' \
	    $(here)$(bench).v $(here)base_matrix_file.v $(design)
	@vvp -n $(stem).vvp
	@rm $(stem).vvp
	@echo "wrote $(stem).codeword.mem"
