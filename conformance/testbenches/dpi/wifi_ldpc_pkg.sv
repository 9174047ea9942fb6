// The encoder and the bit-true model of libwifi_ldpc, for a SystemVerilog scoreboard.
//
// Compile wifi_ldpc_dpi.c with it, and link -lwifi_ldpc. scoreboard.sv is an example. Misuse, such
// as a wrong length or an unknown setting, ends the simulation with $fatal.
package wifi_ldpc_pkg;
    import "DPI-C" function string wifi_ldpc_dpi_message(int status);
    import "DPI-C" function void wifi_ldpc_dpi_free(chandle handle);
    import "DPI-C" function int wifi_ldpc_dpi_new(
        int n, int rate_numerator, int rate_denominator, string algorithm, int max_iterations,
        int early_stop, output chandle handle, output int k, output int z);
    import "DPI-C" function int wifi_ldpc_dpi_shift(chandle handle, int row, int column, output int shift);
    import "DPI-C" function void wifi_ldpc_dpi_set_payload_bit(chandle handle, int index, int value);
    import "DPI-C" function int wifi_ldpc_dpi_encode(chandle handle);
    import "DPI-C" function void wifi_ldpc_dpi_get_codeword_bit(chandle handle, int index, output int value);
    import "DPI-C" function void wifi_ldpc_dpi_set_llr(chandle handle, int index, int value);
    import "DPI-C" function int wifi_ldpc_dpi_decode(
        chandle handle, output int converged, output int iterations, output int unsatisfied_checks,
        output int edge_count);
    import "DPI-C" function void wifi_ldpc_dpi_get_posterior(chandle handle, int index, output int value);
    import "DPI-C" function void wifi_ldpc_dpi_get_edge(
        chandle handle, int index, output int iteration, output int row, output int column,
        output int lane, output int q, output int r, output int p);

    // One update of one 1 of H, which is an edge of the Tanner graph.
    typedef struct packed {
        int iteration; // From 1
        int row;       // The block row
        int column;    // The block column
        int lane;      // The check within the block row
        int q;         // The posterior less the old message
        int r;         // The new message
        int p;         // The new posterior
    } wifi_ldpc_edge;

    // What the model made of one codeword.
    class wifi_ldpc_result;
        bit codeword[];   // The n hard decisions, the payload first
        int posteriors[];
        bit converged;
        int iterations;
        int unsatisfied_checks;
        wifi_ldpc_edge edges[]; // In the order iteration, layer, block and lane
    endclass

    // One code, and one decoder for it.
    class wifi_ldpc_codec;
        int n; // Bits in a codeword
        int k; // Bits in a payload
        int z; // The block size
        local chandle handle;

        // `algorithm` is the model with any settings, such as "model:llr=5:message=5".
        function new(int length, int rate_numerator, int rate_denominator, string algorithm = "model",
                     int max_iterations = 20, int early_stop = 1);
            int status = wifi_ldpc_dpi_new(length, rate_numerator, rate_denominator, algorithm,
                                           max_iterations, early_stop, handle, k, z);
            if (status != 0) begin
                $fatal(1, "wifi_ldpc: n = %0d, rate %0d/%0d, %s: %s", length, rate_numerator,
                       rate_denominator, algorithm, wifi_ldpc_dpi_message(status));
            end
            n = length;
        endfunction

        // Frees the C library's memory. The codec cannot be used afterwards.
        function void free();
            wifi_ldpc_dpi_free(handle);
            handle = null;
        endfunction

        // A block's cyclic shift to the right, or -1 for a null block.
        function int shift(int row, int column);
            int value;
            check_open();
            check(wifi_ldpc_dpi_shift(handle, row, column, value));
            return value;
        endfunction

        function void encode(input bit payload[], output bit codeword[]);
            int value;
            check_open();
            if (payload.size() != k) $fatal(1, "wifi_ldpc: %0d payload bits, and not %0d", payload.size(), k);
            for (int i = 0; i < k; i++) wifi_ldpc_dpi_set_payload_bit(handle, i, int'(payload[i]));
            check(wifi_ldpc_dpi_encode(handle));
            codeword = new[n];
            for (int i = 0; i < n; i++) begin
                wifi_ldpc_dpi_get_codeword_bit(handle, i, value);
                codeword[i] = value != 0;
            end
        endfunction

        // The LLRs are in the model's units, and a positive one means 0.
        function wifi_ldpc_result decode(byte llrs[]);
            wifi_ldpc_result result = new;
            int converged, iterations, unsatisfied_checks, edge_count, posterior;
            check_open();
            if (llrs.size() != n) $fatal(1, "wifi_ldpc: %0d LLRs, and not %0d", llrs.size(), n);
            for (int i = 0; i < n; i++) wifi_ldpc_dpi_set_llr(handle, i, int'(llrs[i]));
            check(wifi_ldpc_dpi_decode(handle, converged, iterations, unsatisfied_checks, edge_count));

            result.converged = converged != 0;
            result.iterations = iterations;
            result.unsatisfied_checks = unsatisfied_checks;
            result.codeword = new[n];
            result.posteriors = new[n];
            for (int i = 0; i < n; i++) begin
                wifi_ldpc_dpi_get_posterior(handle, i, posterior);
                result.posteriors[i] = posterior;
                result.codeword[i] = posterior < 0;
            end
            result.edges = new[edge_count];
            for (int i = 0; i < edge_count; i++) begin
                int iteration, row, column, lane, q, r, p;
                wifi_ldpc_dpi_get_edge(handle, i, iteration, row, column, lane, q, r, p);
                result.edges[i] = {iteration, row, column, lane, q, r, p};
            end
            return result;
        endfunction

        local function void check_open();
            if (handle == null) $fatal(1, "wifi_ldpc: the codec has been freed");
        endfunction

        local function void check(int status);
            if (status != 0) $fatal(1, "wifi_ldpc: %s", wifi_ldpc_dpi_message(status));
        endfunction
    endclass
endpackage
