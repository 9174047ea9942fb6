// A small encoder for the 12 Wi-Fi codes, for the test benches to test.
//
// It takes a payload as Z bits a clock, and gives the codeword as Z bits a clock: the payload, and
// then the parity. Bit 0 of a word is the first in the codeword.
//
// Each block row sums the payload's shifted blocks. The parity part of H is one column and then a
// dual diagonal, so all rows' sums add up to the first parity block, and each row in turn then
// gives the next.
module ldpc_encoder #(
    parameter Z = 27,   // The block size
    parameter ROWS = 12 // Block rows
) (
    input  wire                 clock,
    input  wire                 reset,
    // The base matrix: a byte for each block, row after row from bit 0 up, with 255 for null.
    // Tie it to a constant.
    input  wire [ROWS*24*8-1:0] shifts,
    input  wire                 in_valid,
    output wire                 in_ready,
    input  wire [Z-1:0]         in_data,
    output reg                  out_valid,
    output reg  [Z-1:0]         out_data
);
    localparam COLUMNS = 24;
    localparam FIRST_PARITY = COLUMNS - ROWS;
    localparam NULL = 8'hff;

    reg [4:0]   column;          // The block column that goes out next
    reg [Z-1:0] sums [0:ROWS-1]; // Each block row, times the columns so far
    reg [Z-1:0] block;
    integer     row;

    // A block of H times `data`: bit i of the product is bit (i + shift) mod Z.
    function [Z-1:0] times(input [7:0] shift, input [Z-1:0] data);
        times = shift == NULL ? {Z{1'b0}} : {data, data} >> shift;
    endfunction

    assign in_ready = column < FIRST_PARITY;
    wire advance = in_valid || !in_ready;

    always @(posedge clock) begin
        if (in_ready) begin
            block = in_data;
        end else if (column == FIRST_PARITY) begin
            block = {Z{1'b0}};
            for (row = 0; row < ROWS; row = row + 1) block = block ^ sums[row];
        end else begin
            // The one block that the row above this diagonal step still lacks.
            block = sums[column - FIRST_PARITY - 1];
        end

        out_valid <= advance && !reset;
        out_data <= block;
        if (reset || column == COLUMNS - 1) begin
            column <= 0;
            for (row = 0; row < ROWS; row = row + 1) sums[row] <= {Z{1'b0}};
        end else if (advance) begin
            column <= column + 1;
            for (row = 0; row < ROWS; row = row + 1)
                sums[row] <= sums[row] ^ times(shifts[(row*COLUMNS + column)*8 +: 8], block);
        end
    end
endmodule
