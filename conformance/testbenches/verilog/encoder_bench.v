// Feeds an encoder the payloads that `wifi-ldpc vectors --bus z --bit-order lsb` wrote, and writes
// its codewords for `wifi-ldpc conform`. A word that the encoder never gives stays x, and fails.
module encoder_bench;
    parameter N = 648;       // The codeword's length
    parameter RATE = 12;     // The rate's digits: 12, 23, 34 or 56
    parameter COUNT = 4;     // Vectors in the file
    parameter MATRIX = "";   // The code's .qc file
    parameter PAYLOADS = ""; // The file to read
    parameter RESULTS = "";  // The file to write

    localparam COLUMNS = 24;
    localparam Z = N / COLUMNS;
    localparam PAYLOAD_COLUMNS = COLUMNS * (RATE / 10) / (RATE % 10);
    localparam ROWS = COLUMNS - PAYLOAD_COLUMNS;
    localparam WORDS_IN = COUNT * PAYLOAD_COLUMNS;
    localparam WORDS_OUT = COUNT * COLUMNS;
    localparam MOST_CLOCKS = 100 * WORDS_OUT; // So that an encoder which hangs still ends the run

    reg [Z-1:0] payloads [0:WORDS_IN-1];
    reg [Z-1:0] codewords [0:WORDS_OUT-1];
    reg [ROWS*COLUMNS*8-1:0] shifts;

    reg clock = 0;
    reg reset = 1;
    integer clocks = 0;
    integer sent = 0;
    integer received = 0;

    wire in_valid = !reset && sent < WORDS_IN;
    wire in_ready;
    wire out_valid;
    wire [Z-1:0] out_data;

    ldpc_encoder #(.Z(Z), .ROWS(ROWS)) encoder (
        .clock(clock),
        .reset(reset),
        .shifts(shifts),
        .in_valid(in_valid),
        .in_ready(in_ready),
        .in_data(payloads[sent]),
        .out_valid(out_valid),
        .out_data(out_data)
    );

    // A .qc file has three sizes, and then the shifts with -1 for a null block.
    task read_matrix;
        integer file, index, number, found;
        begin
            file = $fopen(MATRIX, "r");
            for (index = -3; index < ROWS * COLUMNS; index = index + 1) begin
                found = $fscanf(file, "%d", number);
                if (index >= 0) shifts[index*8 +: 8] = found == 1 ? number[7:0] : 8'hxx;
            end
            $fclose(file);
        end
    endtask

    initial begin
        read_matrix;
        $readmemh(PAYLOADS, payloads);
    end

    always #1 clock = !clock;

    always @(posedge clock) begin
        clocks <= clocks + 1;
        reset <= clocks < 2;
        if (in_valid && in_ready) sent <= sent + 1;
        if (out_valid && !reset) begin
            codewords[received] <= out_data;
            received <= received + 1;
        end
        if (received == WORDS_OUT || clocks == MOST_CLOCKS) begin
            $writememh(RESULTS, codewords);
            $finish;
        end
    end
endmodule
