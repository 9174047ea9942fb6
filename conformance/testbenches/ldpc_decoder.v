// A behavioural layered min-sum decoder, for the test benches to test. Its arithmetic is that of
// docs/fixed-point.md, with the widths as parameters. It takes the block rows from the top down.
//
// It works on one block of H a clock, and goes over each row twice. READ works out each Q, and each
// check's two least magnitudes. WRITE then works out each R and P.
//
// A word holds the Z values of a block, with the first in its lowest bits.
module ldpc_decoder #(
    parameter Z = 27,       // The block size
    parameter ROWS = 12,    // Block rows
    parameter COLUMNS = 24, // Block columns
    parameter MAX_ITERATIONS = 20,
    parameter EARLY_STOP = 1,
    // The model's settings: see docs/hardware.md.
    parameter LLR_BITS = 8,
    parameter MESSAGE_BITS = 6,
    parameter POSTERIOR_BITS = 8,
    parameter LIMIT = 60,
    parameter OFFSET = 2,
    parameter FACTOR = 0, // Unless it is 0, it replaces the offset
    parameter ZERO_WHEN_SATURATED = 1
) (
    input  wire                        clock,
    input  wire                        reset,
    // The base matrix, as for ldpc_encoder.
    input  wire [ROWS*COLUMNS*8-1:0]   shifts,

    // A word moves on a clock when valid and ready are both high. A codeword has COLUMNS words.
    input  wire                        in_valid,
    output wire                        in_ready,
    input  wire [Z*LLR_BITS-1:0]       in_llrs,

    // The hard decisions. The three results below them are read with a codeword's last word.
    output wire                        out_valid,
    input  wire                        out_ready,
    output wire [Z-1:0]                out_data,
    output wire                        out_converged,
    output wire [15:0]                 out_iterations,
    output wire [15:0]                 out_unsatisfied_checks,

    // For the bench alone: the values of each block as it is updated, in the order of the checks.
    output reg                         trace_valid,
    output reg  [Z*POSTERIOR_BITS-1:0] trace_q,
    output reg  [Z*MESSAGE_BITS-1:0]   trace_r,
    output reg  [Z*POSTERIOR_BITS-1:0] trace_p
);
    localparam NULL = 255;
    localparam LARGEST_MESSAGE = 2 ** (MESSAGE_BITS - 1) - 1;
    localparam LARGEST_POSTERIOR = 2 ** (POSTERIOR_BITS - 1) - 1;
    localparam LARGEST_LLR = least_of(least_of(2 ** (LLR_BITS - 1) - 1, LARGEST_POSTERIOR), LIMIT);
    localparam P_WORD = Z * POSTERIOR_BITS;
    localparam R_WORD = Z * MESSAGE_BITS;
    localparam [2:0] LOAD = 0, CHECK = 1, DECIDE = 2, READ = 3, WRITE = 4, SEND = 5;

    reg [2:0] state;
    integer   row;
    integer   column;
    integer   iterations;
    integer   unsatisfied_checks;
    reg       undecided; // Whether an information bit has a posterior of 0

    reg [P_WORD-1:0] posteriors [0:COLUMNS-1];
    reg [R_WORD-1:0] messages [0:ROWS*COLUMNS-1];
    reg [P_WORD-1:0] q_of_column [0:COLUMNS-1];

    // What each check of the row has found so far.
    reg [Z*32-1:0] least;
    reg [Z*32-1:0] second_least;
    reg [Z-1:0]    odd;

    function integer least_of(input integer a, input integer b);
        least_of = a < b ? a : b;
    endfunction

    function integer clamp(input integer value, input integer low, input integer high);
        clamp = value < low ? low : value > high ? high : value;
    endfunction

    function integer llr_value(input [LLR_BITS-1:0] bits);
        llr_value = {{32 - LLR_BITS{bits[LLR_BITS-1]}}, bits};
    endfunction

    function integer message_value(input [MESSAGE_BITS-1:0] bits);
        message_value = {{32 - MESSAGE_BITS{bits[MESSAGE_BITS-1]}}, bits};
    endfunction

    function integer posterior_value(input [POSTERIOR_BITS-1:0] bits);
        posterior_value = {{32 - POSTERIOR_BITS{bits[POSTERIOR_BITS-1]}}, bits};
    endfunction

    function [POSTERIOR_BITS-1:0] saturate(input integer value);
        if (value > LARGEST_POSTERIOR) saturate = {1'b0, {POSTERIOR_BITS - 1{1'b1}}};
        else if (value < -LARGEST_POSTERIOR) saturate = {1'b1, {POSTERIOR_BITS - 1{1'b0}}};
        else saturate = value[POSTERIOR_BITS-1:0];
    endfunction

    // Lane i of the result is lane (i + shift) mod Z of `word`.
    function [P_WORD-1:0] rotate(input [P_WORD-1:0] word, input integer shift);
        rotate = word >> shift * POSTERIOR_BITS | word << (Z - shift) * POSTERIOR_BITS;
    endfunction

    function [Z-1:0] signs(input [P_WORD-1:0] word);
        integer lane;
        for (lane = 0; lane < Z; lane = lane + 1) signs[lane] = word[(lane + 1)*POSTERIOR_BITS - 1];
    endfunction

    function integer shift_at(input integer block_row, input integer block_column);
        shift_at = {24'd0, shifts[(block_row*COLUMNS + block_column)*8 +: 8]};
    endfunction

    // The row's first block from `start` on that is not null, or else COLUMNS.
    function integer block_from(input integer block_row, input integer start);
        begin
            block_from = start;
            while (block_from < COLUMNS && shift_at(block_row, block_from) == NULL)
                block_from = block_from + 1;
        end
    endfunction

    // What the check in `lane` tells the bit that gave it `q`.
    function integer message(input integer lane, input integer q);
        integer magnitude;
        begin
            magnitude = least[lane*32 +: 32];
            if (q == magnitude || -q == magnitude) magnitude = second_least[lane*32 +: 32];
            magnitude = FACTOR == 0 ? magnitude - OFFSET : (magnitude * FACTOR + 8) / 16;
            magnitude = clamp(magnitude, 0, LARGEST_MESSAGE);
            if (odd[lane] != (q < 0))
                message = -magnitude;
            else if (ZERO_WHEN_SATURATED != 0 && (q == LARGEST_POSTERIOR || q < -LARGEST_POSTERIOR))
                message = 0;
            else
                message = magnitude;
        end
    endfunction

    task start_row(input [2:0] next_state, input integer next_row);
        begin
            state <= next_state;
            row <= next_row;
            column <= block_from(next_row, 0);
            least <= {Z{32'h10000}};
            second_least <= {Z{32'h10000}};
            odd <= {Z{1'b0}};
        end
    endtask

    task start_check;
        begin
            unsatisfied_checks <= 0;
            undecided <= 0;
            start_row(CHECK, 0);
        end
    endtask

    task load_block;
        reg [P_WORD-1:0] word;
        integer lane, llr;
        begin
            for (lane = 0; lane < Z; lane = lane + 1) begin
                llr = clamp(llr_value(in_llrs[lane*LLR_BITS +: LLR_BITS]), -LARGEST_LLR, LARGEST_LLR);
                word[lane*POSTERIOR_BITS +: POSTERIOR_BITS] = saturate(llr);
            end
            posteriors[column] <= word;
        end
    endtask

    task check_block(input ends_row);
        reg [P_WORD-1:0] word;
        reg [Z-1:0] failing;
        integer lane, count;
        begin
            word = rotate(posteriors[column], shift_at(row, column));
            failing = odd ^ signs(word);
            count = 0;
            for (lane = 0; lane < Z; lane = lane + 1) begin
                if (failing[lane]) count = count + 1;
                if (column < COLUMNS - ROWS && word[lane*POSTERIOR_BITS +: POSTERIOR_BITS] == 0)
                    undecided <= 1;
            end
            odd <= failing;
            if (ends_row) unsatisfied_checks <= unsatisfied_checks + count;
        end
    endtask

    task read_block;
        reg [P_WORD-1:0] word;
        reg [R_WORD-1:0] old_messages;
        reg [Z*32-1:0] first, second;
        integer lane, q, r, magnitude;
        begin
            word = rotate(posteriors[column], shift_at(row, column));
            old_messages = iterations == 1 ? 0 : messages[row*COLUMNS + column];
            first = least;
            second = second_least;
            for (lane = 0; lane < Z; lane = lane + 1) begin
                q = posterior_value(word[lane*POSTERIOR_BITS +: POSTERIOR_BITS]);
                r = message_value(old_messages[lane*MESSAGE_BITS +: MESSAGE_BITS]);
                word[lane*POSTERIOR_BITS +: POSTERIOR_BITS] = saturate(q - r);
                q = posterior_value(word[lane*POSTERIOR_BITS +: POSTERIOR_BITS]);
                magnitude = q < 0 ? -q : q;
                second[lane*32 +: 32] = clamp(magnitude, first[lane*32 +: 32], second[lane*32 +: 32]);
                first[lane*32 +: 32] = least_of(magnitude, first[lane*32 +: 32]);
            end
            q_of_column[column] <= word;
            least <= first;
            second_least <= second;
            odd <= odd ^ signs(word);
        end
    endtask

    task write_block;
        reg [P_WORD-1:0] q_word, p_word;
        reg [R_WORD-1:0] r_word;
        integer lane, q, r;
        begin
            q_word = q_of_column[column];
            for (lane = 0; lane < Z; lane = lane + 1) begin
                q = posterior_value(q_word[lane*POSTERIOR_BITS +: POSTERIOR_BITS]);
                r = message(lane, q);
                r_word[lane*MESSAGE_BITS +: MESSAGE_BITS] = r[MESSAGE_BITS-1:0];
                p_word[lane*POSTERIOR_BITS +: POSTERIOR_BITS] = saturate(q + r);
            end
            messages[row*COLUMNS + column] <= r_word;
            posteriors[column] <= rotate(p_word, Z - shift_at(row, column));
            trace_q <= q_word;
            trace_r <= r_word;
            trace_p <= p_word;
        end
    endtask

    assign in_ready = state == LOAD;
    assign out_valid = state == SEND;
    assign out_data = signs(out_valid ? posteriors[column] : 0);
    assign out_converged = unsatisfied_checks == 0 && !undecided;
    assign out_iterations = iterations[15:0];
    assign out_unsatisfied_checks = unsatisfied_checks[15:0];

    always @(posedge clock) begin : control
        integer next_block;
        reg ends_row;
        next_block = block_from(row, column + 1);
        ends_row = next_block == COLUMNS;

        case (state)
        LOAD: if (in_valid) begin
            load_block;
            iterations <= 0;
            if (column < COLUMNS - 1) column <= column + 1;
            else start_check;
        end
        CHECK: begin
            check_block(ends_row);
            if (!ends_row) column <= next_block;
            else if (row < ROWS - 1) start_row(CHECK, row + 1);
            else state <= DECIDE;
        end
        DECIDE: if (iterations == MAX_ITERATIONS || EARLY_STOP != 0 && out_converged) begin
            state <= SEND;
            column <= 0;
        end else begin
            iterations <= iterations + 1;
            start_row(READ, 0);
        end
        READ: begin
            read_block;
            column <= ends_row ? block_from(row, 0) : next_block;
            if (ends_row) state <= WRITE;
        end
        WRITE: begin
            write_block;
            if (!ends_row) column <= next_block;
            else if (row < ROWS - 1) start_row(READ, row + 1);
            else start_check;
        end
        default: if (out_ready) begin
            column <= (column + 1) % COLUMNS;
            if (column == COLUMNS - 1) state <= LOAD;
        end
        endcase

        trace_valid <= state == WRITE && !reset;
        if (reset) begin
            state <= LOAD;
            row <= 0;
            column <= 0;
        end
    end
endmodule
