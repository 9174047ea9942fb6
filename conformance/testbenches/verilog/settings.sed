# From the decoder's settings in the header of a memory file to parameters of decoder_bench.v.
# Its input has one setting on each line, as in offset=2.
s/=true$/=1/
s/=false$/=0/
s/^max_iterations=/MAX_ITERATIONS=/p
s/^early_stop=/EARLY_STOP=/p
s/^llr=/LLR_BITS=/p
s/^message=/MESSAGE_BITS=/p
s/^posterior=/POSTERIOR_BITS=/p
s/^limit=/LIMIT=/p
s/^offset=/OFFSET=/p
s/^factor=/FACTOR=/p
s/^normalised=/FACTOR=/p
s/^saturated=keep/ZERO_WHEN_SATURATED=0/p
