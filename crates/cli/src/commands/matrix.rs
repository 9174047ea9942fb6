//! `wifi-ldpc matrix`

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Result;
use clap::{Args, Subcommand, ValueEnum};
use serde_json::json;
use wifi_ldpc_formats::matrix::{self, MatrixFormat};
use wifi_ldpc_graph::{ParityCheck, SystematicEncoder, construct, draw};

use crate::Status;
use crate::args::{CodeArgs, OutputArgs};
use crate::wrap::wrapped;

#[derive(Subcommand)]
pub(crate) enum Matrix {
    /// Print the rank, degrees, girth and 4-cycles
    #[command(
        after_help = "Examples:\n  wifi-ldpc matrix info -n 648 -r 3/4\n  wifi-ldpc matrix info --matrix code.alist --json"
    )]
    Info {
        #[command(flatten)]
        code: CodeArgs,
        /// One JSON object
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        output: OutputArgs,
    },
    /// Write the matrix in another format
    #[command(
        after_help = "Example:\n  wifi-ldpc matrix export -n 1944 -r 1/2 --to alist -o wifi.alist"
    )]
    Export {
        #[command(flatten)]
        code: CodeArgs,
        #[command(flatten)]
        file: FileArgs,
    },
    /// Draw the matrix as SVG
    #[command(
        after_help = "Example:\n  wifi-ldpc matrix draw -n 648 -r 1/2 --view base -o base.svg"
    )]
    Draw {
        #[command(flatten)]
        code: CodeArgs,
        /// The ones of H, the base matrix with its shifts, or a small code's Tanner graph
        #[arg(long, default_value = "pattern")]
        view: View,
        #[command(flatten)]
        output: OutputArgs,
    },
    /// Make a new matrix
    #[command(subcommand)]
    Construct(Family),
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum View {
    Pattern,
    Base,
    Tanner,
}

#[derive(Subcommand)]
pub(crate) enum Family {
    /// Pseudo-random, by progressive edge growth
    #[command(
        after_help = "Example:\n  wifi-ldpc matrix construct peg -n 504 -m 252 --seed 7 -o peg.alist"
    )]
    Peg {
        /// Columns
        #[arg(short)]
        n: usize,
        /// Rows
        #[arg(short)]
        m: usize,
        /// Ones in each column
        #[arg(long, value_name = "N", default_value_t = 3)]
        column_weight: usize,
        /// The same seed gives the same matrix
        #[arg(long, default_value_t = 1)]
        seed: u64,
        #[command(flatten)]
        file: FileArgs,
    },
    /// An array code, whose block (i, j) is the shift i*j modulo a prime
    #[command(
        after_help = "Example:\n  wifi-ldpc matrix construct array --prime 31 --rows 3 --to qc"
    )]
    Array {
        /// The block size
        #[arg(long)]
        prime: usize,
        /// Block rows
        #[arg(long, value_name = "N", default_value_t = 3)]
        rows: usize,
        /// Block columns [default: the prime]
        #[arg(long, value_name = "N")]
        columns: Option<usize>,
        #[command(flatten)]
        file: FileArgs,
    },
    /// The lines of the Euclidean plane EG(2, 2^s)
    #[command(after_help = "Example:\n  wifi-ldpc matrix construct geometry -s 4 -o eg255.alist")]
    Geometry {
        /// 2 to 6, for 15 to 4095 bits
        #[arg(short)]
        s: u32,
        #[command(flatten)]
        file: FileArgs,
    },
}

#[derive(Clone, Copy, ValueEnum)]
enum FileFormat {
    Alist,
    Qc,
    Rows,
    Mtx,
}

#[derive(Args)]
pub(crate) struct FileArgs {
    /// alist, AFF3CT's qc, rows of 0 and 1, or Matrix Market [default: by -o's ending, or alist]
    #[arg(long, value_name = "FORMAT")]
    to: Option<FileFormat>,
    #[command(flatten)]
    output: OutputArgs,
}

impl FileArgs {
    fn save(&self, matrix: &ParityCheck) -> Result<Status> {
        crate::files::allow_in_place();
        let ending = self
            .output
            .output
            .as_deref()
            .and_then(Path::extension)
            .and_then(|ending| FileFormat::from_str(ending.to_str()?, true).ok());
        let formats =
            [MatrixFormat::Alist, MatrixFormat::Qc, MatrixFormat::Rows, MatrixFormat::MatrixMarket];
        self.output.save(&matrix::write(
            matrix,
            formats[self.output.format(self.to.or(ending), FileFormat::Alist)? as usize],
        )?)
    }
}

impl Matrix {
    pub(crate) fn run(&self) -> Result<Status> {
        match self {
            Self::Info { code, json, output } => output.save(&info(&code.parity_check()?, *json)),
            Self::Export { code, file } => file.save(&code.parity_check()?),
            Self::Draw { code, view: View::Pattern, output } => {
                output.save(&draw::pattern(&code.parity_check()?))
            }
            Self::Draw { code, view: View::Base, output } => {
                output.save(&draw::base_matrix(&code.parity_check()?)?)
            }
            Self::Draw { code, view: View::Tanner, output } => {
                output.save(&draw::tanner_graph(&code.parity_check()?)?)
            }
            Self::Construct(Family::Peg { n, m, column_weight, seed, file }) => {
                file.save(&construct::progressive_edge_growth(*n, *m, *column_weight, *seed)?)
            }
            Self::Construct(Family::Array { prime, rows, columns, file }) => {
                file.save(&construct::array_code(*prime, *rows, columns.unwrap_or(*prime))?)
            }
            Self::Construct(Family::Geometry { s, file }) => {
                file.save(&construct::euclidean_geometry(*s)?)
            }
        }
    }
}

fn info(matrix: &ParityCheck, as_json: bool) -> String {
    let encoder = SystematicEncoder::new(matrix)
        .inspect_err(|error| note!("note: the rank is unknown: {error}"))
        .ok();
    let (rank, positions) = (
        encoder.as_ref().map(SystematicEncoder::rank),
        encoder.as_ref().map(SystematicEncoder::information_positions),
    );
    let (k, girth, four_cycles) =
        (positions.map(<[usize]>::len), matrix.girth(), matrix.four_cycles());
    if as_json {
        let info = json!({
            "n": matrix.n(), "m": matrix.m(), "rank": rank, "k": k, "edges": matrix.edges(), "girth": girth,
            "four_cycles": four_cycles, "regular": matrix.is_regular(), "column_degrees": matrix.column_degrees(),
            "row_degrees": matrix.row_degrees(), "information_positions": positions,
        });
        return format!("{info}\n");
    }
    let or = |value: Option<usize>, otherwise: &str| {
        value.map_or(otherwise.into(), |value| value.to_string())
    };
    let degrees = |counts: BTreeMap<usize, usize>| {
        counts
            .iter()
            .map(|(degree, count)| format!("{count} of degree {degree}"))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let span = |run: &[usize]| {
        if let [first, .., last] = run { format!("{first}-{last}") } else { run[0].to_string() }
    };
    let runs: Vec<String> =
        positions.unwrap_or_default().chunk_by(|a, b| a + 1 == *b).map(span).collect();
    let lines = [
        ("columns (n)", matrix.n().to_string()),
        ("rows (m)", matrix.m().to_string()),
        ("rank", or(rank, "unknown")),
        (
            "information bits",
            k.map_or("unknown".into(), |k| format!("{k}, at {}", runs.join(", "))),
        ),
        ("edges", matrix.edges().to_string()),
        ("columns", degrees(matrix.column_degrees())),
        ("rows", degrees(matrix.row_degrees())),
        ("regular", if matrix.is_regular() { "yes" } else { "no" }.into()),
        ("girth", or(girth, "no cycles")),
        ("4-cycles", four_cycles.to_string()),
    ];
    lines.map(|(name, value)| info_line(name, &value)).concat()
}

/// A long list is broken after its commas.
fn info_line(name: &str, value: &str) -> String {
    const NAME_WIDTH: usize = 18;
    let items = value.split_inclusive(", ").map(str::trim_end);
    format!("{name:NAME_WIDTH$}{}\n", wrapped(items, NAME_WIDTH))
}
