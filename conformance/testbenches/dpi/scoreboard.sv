// An example of wifi_ldpc_pkg. It encodes random payloads, adds noise, and checks every layer and
// every result of ldpc_decoder against the model. +algorithm=... gives the model other settings.
module scoreboard;
    import wifi_ldpc_pkg::*;

    localparam int N = 672, RATE_NUMERATOR = 3, RATE_DENOMINATOR = 4;
    localparam int Z = 42, ROWS = 4, COLUMNS = 16;
    localparam int LLR_BITS = 5, MESSAGE_BITS = 5, POSTERIOR_BITS = 9, MAX_ITERATIONS = 10;
    localparam int CODEWORDS = 20;
    localparam int PATIENCE = 10 * (MAX_ITERATIONS + 1) * ROWS * COLUMNS;
    string algorithm = "model:llr=5:message=5:posterior=9:offset=1:saturated=keep";

    logic clock = 0, reset = 1, in_valid = 0, out_ready = 0;
    logic in_ready, out_valid, out_converged, trace_valid;
    logic [ROWS*COLUMNS-1:0][7:0] shifts;
    logic [Z-1:0][LLR_BITS-1:0] in_llrs;
    logic [Z-1:0] out_data;
    logic [15:0] out_iterations, out_unsatisfied_checks;
    logic [Z-1:0][POSTERIOR_BITS-1:0] trace_q, trace_p;
    logic [Z-1:0][MESSAGE_BITS-1:0] trace_r;

    ldpc_decoder #(
        .Z(Z), .ROWS(ROWS), .COLUMNS(COLUMNS), .MAX_ITERATIONS(MAX_ITERATIONS), .LLR_BITS(LLR_BITS),
        .MESSAGE_BITS(MESSAGE_BITS), .POSTERIOR_BITS(POSTERIOR_BITS), .OFFSET(1), .ZERO_WHEN_SATURATED(0)
    ) decoder (.*);

    wifi_ldpc_codec codec;
    wifi_ldpc_result expected;
    byte llrs[];
    int codewords = 0, converged = 0;
    int words_in, words_out, edges, clocks;

    function automatic void compare(string what, int theirs, int ours);
        if (theirs != ours) $fatal(1, "codeword %0d: %s is %0d, and not %0d", codewords, what, theirs, ours);
    endfunction

    // The noise grows, so that the first codewords converge and the last ones fail.
    function automatic void next_codeword();
        bit payload[] = new[codec.k];
        bit codeword[];
        int spread = 5 + codewords / 5;
        for (int i = 0; i < codec.k; i++) payload[i] = 1'($urandom);
        codec.encode(payload, codeword);
        llrs = new[N];
        for (int i = 0; i < N; i++) begin
            byte noise = byte'($urandom_range(spread) - $urandom_range(spread));
            llrs[i] = (codeword[i] ? -5 : 5) + noise;
        end
        expected = codec.decode(llrs);
        if (expected.converged && expected.codeword == codeword) converged++;
        {words_in, words_out, edges, clocks} = '0;
    endfunction

    function automatic void check_trace();
        for (int lane = 0; lane < Z; lane++) begin
            wifi_ldpc_edge ours;
            string where;
            if (edges == expected.edges.size()) $fatal(1, "codeword %0d: too many layers", codewords);
            ours = expected.edges[edges];
            edges++;
            where = $sformatf("iteration %0d, row %0d, block %0d, lane %0d", ours.iteration, ours.row,
                              ours.column, ours.lane);
            compare({where, ": Q"}, int'($signed(trace_q[lane])), ours.q);
            compare({where, ": R"}, int'($signed(trace_r[lane])), ours.r);
            compare({where, ": P"}, int'($signed(trace_p[lane])), ours.p);
        end
    endfunction

    function automatic void check_output();
        for (int lane = 0; lane < Z; lane++) begin
            int index = words_out * Z + lane;
            compare($sformatf("bit %0d", index), int'(out_data[lane]), int'(expected.codeword[index]));
        end
        words_out++;
        if (words_out == COLUMNS) begin
            compare("converged", int'(out_converged), int'(expected.converged));
            compare("iterations", int'(out_iterations), expected.iterations);
            compare("unsatisfied_checks", int'(out_unsatisfied_checks), expected.unsatisfied_checks);
            compare("the number of edges", edges, expected.edges.size());
        end
    endfunction

    // Sets the inputs, which pause and stall at random, and checks what moves on the rising edge.
    task automatic one_clock();
        in_valid = words_in < COLUMNS && (in_valid && !in_ready || $urandom_range(3) != 0);
        out_ready = $urandom_range(2) != 0;
        for (int lane = 0; lane < Z; lane++)
            in_llrs[lane] = in_valid ? LLR_BITS'(llrs[words_in * Z + lane]) : '0;
        #1;
        if (in_valid && in_ready) words_in++;
        if (trace_valid) check_trace();
        if (out_valid && out_ready) check_output();
        clock = 1;
        #1 clock = 0;
        clocks++;
        if (clocks == PATIENCE) $fatal(1, "codeword %0d did not come", codewords);
    endtask

    initial begin
        void'($value$plusargs("algorithm=%s", algorithm));
        codec = new(N, RATE_NUMERATOR, RATE_DENOMINATOR, algorithm, MAX_ITERATIONS);
        for (int block = 0; block < ROWS * COLUMNS; block++)
            shifts[block] = 8'(codec.shift(block / COLUMNS, block % COLUMNS));
        #1 clock = 1;
        #1 {clock, reset} = 0;

        for (codewords = 0; codewords < CODEWORDS; codewords++) begin
            next_codeword();
            while (words_out < COLUMNS) one_clock();
        end
        $display("%0d codewords match the model, and %0d came back as they were sent", codewords, converged);
        codec.free();
        $finish;
    end
endmodule
