// Feeds a decoder the LLRs that `wifi-ldpc vectors --bus z --bit-order lsb` wrote, and writes its
// results for `wifi-ldpc conform`. A word that the decoder never gives is missing there, and fails.
//
// The input pauses and the output stalls at random.
module decoder_bench;
    parameter Z = 27;       // The block size
    parameter ROWS = 12;    // Block rows
    parameter COLUMNS = 24; // Block columns
    parameter COUNT = 4;    // Vectors in the file
    parameter MATRIX = "";  // The code's .qc file
    parameter STEM = "";    // How the files' paths start, such as run/decode-648-12
    parameter LAYERS = 1;   // 0 for a decoder that does not drive the trace ports

    // The settings that the vectors are for. The Makefile takes them from the file of LLRs.
    parameter MAX_ITERATIONS = 20;
    parameter EARLY_STOP = 1;
    parameter LLR_BITS = 8;
    parameter MESSAGE_BITS = 6;
    parameter POSTERIOR_BITS = 8;
    parameter LIMIT = 60;
    parameter OFFSET = 2;
    parameter FACTOR = 0;
    parameter ZERO_WHEN_SATURATED = 1;

    localparam WORDS = COUNT * COLUMNS;
    // The longest wait for a word, so that a decoder which hangs still ends the run.
    parameter PATIENCE = 10 * (MAX_ITERATIONS + 1) * ROWS * COLUMNS;

    reg [Z*LLR_BITS-1:0] llrs [0:WORDS-1];
    wire [ROWS*COLUMNS*8-1:0] shifts;
    base_matrix_file #(.BLOCKS(ROWS * COLUMNS), .PATH(MATRIX)) matrix (.shifts(shifts));

    reg clock = 0;
    reg reset = 1;
    integer waited = 0;
    integer sent = 0;
    integer received = 0;
    integer codeword_file, status_file, q_file, r_file, p_file;

    reg in_valid = 0;
    reg out_ready = 0;
    wire in_ready, out_valid, out_converged, trace_valid;
    wire [Z-1:0] out_data;
    wire [15:0] out_iterations, out_unsatisfied_checks;
    wire [Z*POSTERIOR_BITS-1:0] trace_q, trace_p;
    wire [Z*MESSAGE_BITS-1:0] trace_r;

    ldpc_decoder #(
        .Z(Z), .ROWS(ROWS), .COLUMNS(COLUMNS),
        .MAX_ITERATIONS(MAX_ITERATIONS), .EARLY_STOP(EARLY_STOP),
        .LLR_BITS(LLR_BITS), .MESSAGE_BITS(MESSAGE_BITS), .POSTERIOR_BITS(POSTERIOR_BITS),
        .LIMIT(LIMIT), .OFFSET(OFFSET), .FACTOR(FACTOR), .ZERO_WHEN_SATURATED(ZERO_WHEN_SATURATED)
    ) decoder (
        .clock(clock), .reset(reset), .shifts(shifts),
        .in_valid(in_valid), .in_ready(in_ready),
        .in_llrs(in_valid ? llrs[sent] : {Z * LLR_BITS{1'bx}}),
        .out_valid(out_valid), .out_ready(out_ready), .out_data(out_data),
        .out_converged(out_converged), .out_iterations(out_iterations),
        .out_unsatisfied_checks(out_unsatisfied_checks),
        .trace_valid(trace_valid), .trace_q(trace_q), .trace_r(trace_r), .trace_p(trace_p)
    );

    initial begin
        $readmemh({STEM, ".llrs.mem"}, llrs);
        codeword_file = $fopen({STEM, ".codeword.mem"}, "w");
        status_file = $fopen({STEM, ".status.mem"}, "w");
        if (LAYERS != 0) begin
            q_file = $fopen({STEM, ".q.mem"}, "w");
            r_file = $fopen({STEM, ".r.mem"}, "w");
            p_file = $fopen({STEM, ".p.mem"}, "w");
        end
        #4 reset = 0;
    end

    always #1 clock <= !clock;

    // A word that has been offered stays until it is taken.
    wire [31:0] next_word = in_valid && in_ready ? sent + 1 : sent;
    always @(posedge clock) if (!reset) begin
        sent <= next_word;
        if (!in_valid || in_ready) in_valid <= next_word < WORDS && $random % 4 != 0;
    end

    // The decoder must keep the same rule.
    reg stalled = 0;
    reg [Z-1:0] stalled_data;
    always @(posedge clock) if (!reset) begin
        out_ready <= $random % 3 != 0;
        stalled <= out_valid && !out_ready;
        stalled_data <= out_data;
        waited <= waited + 1;

        if (stalled && {out_valid, out_data} !== {1'b1, stalled_data}) begin
            $display("%0s: output word %0d changed before it was taken", STEM, received);
            $finish;
        end else if (waited == PATIENCE) begin
            $display("%0s: output word %0d did not come in %0d clocks", STEM, received, PATIENCE);
            $finish;
        end else if (received == WORDS) begin
            $finish;
        end else if (out_valid && out_ready) begin
            $fdisplay(codeword_file, "%h", out_data);
            if (received % COLUMNS == COLUMNS - 1)
                $fdisplay(status_file, "%h\n%h\n%h", out_converged, out_iterations, out_unsatisfied_checks);
            received <= received + 1;
            waited <= 0;
        end
    end

    always @(posedge clock) if (LAYERS != 0 && !reset && trace_valid) begin
        $fdisplay(q_file, "%h", trace_q);
        $fdisplay(r_file, "%h", trace_r);
        $fdisplay(p_file, "%h", trace_p);
    end
endmodule
