// Feeds an encoder the payloads that `wifi-ldpc vectors --bus z --bit-order lsb` wrote, and writes
// its codewords for `wifi-ldpc conform`. A word that the encoder never gives stays x, and fails.
module encoder_bench;
    parameter Z = 27;       // The block size
    parameter ROWS = 12;    // Block rows
    parameter COLUMNS = 24; // Block columns
    parameter COUNT = 4;    // Vectors in the file
    parameter MATRIX = "";  // The code's .qc file
    parameter STEM = "";    // How the files' paths start, such as run/encode-648-12

    localparam PAYLOAD_COLUMNS = COLUMNS - ROWS;
    localparam WORDS_IN = COUNT * PAYLOAD_COLUMNS;
    localparam WORDS_OUT = COUNT * COLUMNS;
    localparam MOST_CLOCKS = 100 * WORDS_OUT; // So that an encoder which hangs still ends the run

    reg [Z-1:0] payloads [0:WORDS_IN-1];
    reg [Z-1:0] codewords [0:WORDS_OUT-1];
    wire [ROWS*COLUMNS*8-1:0] shifts;
    base_matrix_file #(.BLOCKS(ROWS * COLUMNS), .PATH(MATRIX)) matrix (.shifts(shifts));

    reg clock = 0;
    reg reset = 1;
    integer clocks = 0;
    integer sent = 0;
    integer received = 0;

    wire in_valid = !reset && sent < WORDS_IN;
    wire in_ready;
    wire out_valid;
    wire [Z-1:0] out_data;

    ldpc_encoder #(.Z(Z), .ROWS(ROWS), .COLUMNS(COLUMNS)) encoder (
        .clock(clock),
        .reset(reset),
        .shifts(shifts),
        .in_valid(in_valid),
        .in_ready(in_ready),
        .in_data(payloads[sent]),
        .out_valid(out_valid),
        .out_data(out_data)
    );

    initial $readmemh({STEM, ".payload.mem"}, payloads);

    always #1 clock <= !clock;

    always @(posedge clock) begin
        clocks <= clocks + 1;
        reset <= clocks < 2;
        if (in_valid && in_ready) sent <= sent + 1;
        if (out_valid && !reset) begin
            codewords[received] <= out_data;
            received <= received + 1;
        end
        if (received == WORDS_OUT || clocks == MOST_CLOCKS) begin
            $writememh({STEM, ".codeword.mem"}, codewords);
            $finish;
        end
    end
endmodule
