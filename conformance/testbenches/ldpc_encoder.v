// A small encoder for the codes of Wi-Fi, for the test benches to test.
//
// It takes a payload as Z bits a clock, and gives the codeword as Z bits a clock: the payload, and
// then the parity. Bit 0 of a word is the first in the codeword.
//
// Each block row sums its shifted blocks. If a row ends in the next parity column, it lacks only
// that block, so its sum gives it. That encodes all of the triangular codes of 802.11ad. The others
// have a dual diagonal, whose first column ends no row. That block is the sum of all the rows.
module ldpc_encoder #(
    parameter Z = 27,      // The block size
    parameter ROWS = 12,   // Block rows
    parameter COLUMNS = 24 // Block columns
) (
    input  wire                      clock,
    input  wire                      reset,
    // The base matrix: a byte for each block, row after row from bit 0 up, with 255 for null.
    // Tie it to a constant.
    input  wire [ROWS*COLUMNS*8-1:0] shifts,
    input  wire                      in_valid,
    output wire                      in_ready,
    input  wire [Z-1:0]              in_data,
    output reg                       out_valid,
    output reg  [Z-1:0]              out_data
);
    localparam FIRST_PARITY = COLUMNS - ROWS;
    // In the 3888 codes, the even and the odd block rows each have a dual diagonal of their own.
    localparam DIAGONALS = COLUMNS == 48 ? 2 : 1;
    localparam NULL = 255;

    integer     column;          // The block column that goes out next
    reg [Z-1:0] sums [0:ROWS-1]; // Each block row, times the columns so far

    function integer shift_at(input integer row, input integer block_column);
        shift_at = {24'd0, shifts[(row*COLUMNS + block_column)*8 +: 8]};
    endfunction

    // A block of H times `data`: bit i of the product is bit (i + shift) mod Z.
    function [Z-1:0] times(input integer shift, input [Z-1:0] data);
        times = shift == NULL ? {Z{1'b0}} : data >> shift | data << (Z - shift);
    endfunction

    function ends_at(input integer row, input integer block_column);
        integer later;
        begin
            ends_at = shift_at(row, block_column) != NULL;
            for (later = block_column + 1; ends_at && later < COLUMNS; later = later + 1)
                ends_at = shift_at(row, later) == NULL;
        end
    endfunction

    function [Z-1:0] parity_block(input integer block_column);
        integer row;
        begin
            parity_block = {Z{1'b0}};
            for (row = block_column - FIRST_PARITY; row < ROWS; row = row + DIAGONALS)
                parity_block = parity_block ^ sums[row];
            for (row = 0; row < ROWS; row = row + 1)
                if (ends_at(row, block_column))
                    parity_block = times(Z - shift_at(row, block_column), sums[row]);
        end
    endfunction

    assign in_ready = column < FIRST_PARITY;
    wire advance = in_valid || !in_ready;

    always @(posedge clock) begin : step
        reg [Z-1:0] block;
        integer row;
        block = in_ready ? in_data : parity_block(column);

        out_valid <= advance && !reset;
        out_data <= block;
        if (reset || column == COLUMNS - 1) begin
            column <= 0;
            for (row = 0; row < ROWS; row = row + 1) sums[row] <= {Z{1'b0}};
        end else if (advance) begin
            column <= column + 1;
            for (row = 0; row < ROWS; row = row + 1)
                sums[row] <= sums[row] ^ times(shift_at(row, column), block);
        end
    end
endmodule
