// Reads a base matrix from a .qc file, into the form that the encoder and the decoder take.
module base_matrix_file #(
    parameter BLOCKS = 288, // Block rows times block columns
    parameter PATH = ""
) (
    output reg [BLOCKS*8-1:0] shifts
);
    integer file, index, number, found;

    // The file has three sizes, and then the shifts with -1 for a null block.
    initial begin
        file = $fopen(PATH, "r");
        for (index = -3; index < BLOCKS; index = index + 1) begin
            found = $fscanf(file, "%d", number);
            if (found != 1 || number > 254) number = 'bx;
            if (index >= 0) shifts[index*8 +: 8] = number[7:0];
        end
        $fclose(file);
    end
endmodule
