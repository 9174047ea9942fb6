# Runs the encoder under Icarus Verilog on every encode-*.payload.mem in a folder, and writes each
# encode-*.codeword.mem beside it:
#
#     make -f conformance/testbenches/verilog/Makefile VECTORS=run [ENCODER=mine.v]

here := $(dir $(lastword $(MAKEFILE_LIST)))
VECTORS ?= run
ENCODER ?= $(here)../ldpc_encoder.v

# Such as 648-12.
codes := $(patsubst encode-%.payload.mem,%,$(notdir $(wildcard $(VECTORS)/encode-*.payload.mem)))
ifeq ($(codes),)
$(error $(VECTORS) has no encode-*.payload.mem: write them with `wifi-ldpc vectors`)
endif

length = $(word 1,$(subst -, ,$@))
rate = $(word 2,$(subst -, ,$@))
stem = $(VECTORS)/encode-$@

.PHONY: all $(codes)
all: $(codes)

# The old results go first, so that they cannot pass for those of a run that failed.
$(codes):
	@rm -f $(stem).codeword.mem
	@grep -q '"bus":"z","bit_order":"lsb"' $(stem).payload.mem || \
	    { echo "this bench needs vectors made with --bus z --bit-order lsb" >&2; exit 1; }
	@iverilog -o $(stem).vvp -s encoder_bench \
	    -Pencoder_bench.N=$(length) \
	    -Pencoder_bench.RATE=$(rate) \
	    -Pencoder_bench.COUNT=$$(grep -c '^// encode-' $(stem).payload.mem) \
	    -Pencoder_bench.MATRIX='"$(here)../../../standards/n$(length)_r$(rate).qc"' \
	    -Pencoder_bench.PAYLOADS='"$(stem).payload.mem"' \
	    -Pencoder_bench.RESULTS='"$(stem).codeword.mem"' \
	    $(here)encoder_bench.v $(ENCODER)
	@vvp -n $(stem).vvp
	@rm $(stem).vvp
	@echo "wrote $(stem).codeword.mem"
