//! Whatever the container, and whichever way round its axes, the reader gives the same values.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use wifi_ldpc_formats::detect::Input;
use wifi_ldpc_formats::matrix;
use wifi_ldpc_formats::numbers::{Numbers, Subject};
use wifi_ldpc_formats::points::{Grid, Ordered, read_points, read_weights};

fn read(file: &[u8], subject: Subject, grid: Grid) -> Result<Ordered, String> {
    let read = if subject == Subject::Weights { read_weights } else { read_points };
    let numbers = Input::new(file, None).and_then(|input| Numbers::open(input, subject.into()));
    numbers.and_then(|numbers| read(numbers, grid)).map_err(|error| error.to_string())
}

fn read_matrix(file: &[u8]) -> Result<matrix::MatrixFile, String> {
    matrix::read_file(Input::new(file, None).unwrap(), None).map_err(|error| error.to_string())
}

fn floats(values: &[f32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

fn npy(dtype: &str, is_fortran: bool, shape: &[usize], data: &[u8]) -> Vec<u8> {
    let shape: String = shape.iter().map(|length| format!("{length},")).collect();
    let order = if is_fortran { "True" } else { "False" };
    let header =
        format!("{{'descr': '{dtype}', 'fortran_order': {order}, 'shape': ({shape}), }}\n");
    [b"\x93NUMPY\x01\x00", &[header.len() as u8, 0][..], header.as_bytes(), data].concat()
}

/// A part of a .mat file: its type, its length, and its data padded to 8 bytes.
fn part(kind: u32, data: &[u8]) -> Vec<u8> {
    let mut bytes = [&kind.to_le_bytes(), &(data.len() as u32).to_le_bytes(), data].concat();
    bytes.resize(bytes.len().next_multiple_of(8), 0);
    bytes
}

fn integers(values: &[usize]) -> Vec<u8> {
    part(5, &values.iter().flat_map(|&value| (value as u32).to_le_bytes()).collect::<Vec<_>>())
}

fn variable(name: &str, flags: u32, shape: &[usize], values: &[Vec<u8>]) -> Vec<u8> {
    let flags = part(6, &u64::from(flags).to_le_bytes());
    part(14, &[flags, integers(shape), part(1, name.as_bytes()), values.concat()].concat())
}

fn mat(variables: &[Vec<u8>]) -> Vec<u8> {
    [format!("{:124}\0\x01IM", "MATLAB 5.0 MAT-file").into(), variables.concat()].concat()
}

/// The index in `lengths`' own order of each value of an array with these `axes`, last axis fastest.
fn permuted(lengths: &[usize], axes: &[usize]) -> Vec<usize> {
    let Some((&axis, rest)) = axes.split_first() else { return vec![0] };
    let step: usize = lengths[axis + 1..].iter().product();
    let inner = permuted(lengths, rest);
    (0..lengths[axis]).flat_map(|at| inner.iter().map(move |index| at * step + index)).collect()
}

fn nested(shape: &[usize], cells: &[String]) -> String {
    let [length, rest @ ..] = shape else { return cells[0].clone() };
    let items: Vec<_> = cells.chunks(cells.len() / length).map(|item| nested(rest, item)).collect();
    format!("[{}]", items.join(", "))
}

type Spelling = fn(f32, f32) -> String;
const SPELLINGS: [Spelling; 6] = [
    |re, im| format!("{re}{im:+}i"),
    |re, im| format!("({re:e}{im:+e}j)"),
    |re, im| format!("{re} {} {}i", if im < 0.0 { '-' } else { '+' }, im.abs()),
    |re, im| format!("{re} {im:+}j"),
    |re, im| format!("{re}+{im}i"),
    |re, im| format!("({re:?},{im:?})"),
];

/// Lengths that differ from each other and from 2, so that every order of the axes is clear.
fn packets() -> impl Strategy<Value = (Grid, Vec<f32>)> {
    let grids = (prop_oneof![Just(1), Just(5), Just(7)], prop_oneof![Just(1), Just(3)], Just(26));
    grids.prop_flat_map(|(symbols, streams, tones)| {
        let values = prop::collection::vec(-2f32..2.0, 2 * symbols * streams * tones);
        (Just([symbols, streams, tones]), values)
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(9), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn complex_points_in_any_order((grid, values) in packets(), axes in Just(vec![0, 1, 2]).prop_shuffle(), spelling in 0..SPELLINGS.len()) {
        let shape: Vec<usize> = axes.iter().map(|&axis| grid[axis]).collect();
        let points = |axes: &[usize]| permuted(&grid, axes).into_iter().map(|at| [values[2 * at], values[2 * at + 1]]).collect::<Vec<_>>();
        let by_row = points(&axes);
        let by_column = points(&[axes[2], axes[1], axes[0]]);
        let parts = [0, 1].map(|at| part(7, &floats(&by_column.iter().map(|point| point[at]).collect::<Vec<_>>())));
        let cells: Vec<String> = by_row.iter().map(|&[re, im]| SPELLINGS[spelling](re, im)).collect();
        for file in [
            npy("<c8", false, &shape, &floats(by_row.as_flattened())),
            npy("<c8", true, &shape, &floats(by_column.as_flattened())),
            mat(&[variable("gain", 6, &[1, 2], &[part(1, &[3, 4])]), variable("y", 0x807, &shape, &parts)]),
            nested(&shape, &cells).into(),
        ] {
            prop_assert_eq!(read(&file, Subject::Packet, grid), Ok((values.clone(), None)));
        }
    }

    #[test]
    fn real_pairs_and_weights_in_any_order((grid, values) in packets(), axes in Just(vec![0, 1, 2, 3]).prop_shuffle()) {
        for (subject, parts) in [(Subject::Points, 2), (Subject::Weights, 1)] {
            let lengths = [grid[0], grid[1], grid[2], parts];
            let shape: Vec<usize> = axes.iter().map(|&axis| lengths[axis]).collect();
            let stored: Vec<f32> = permuted(&lengths, &axes).into_iter().map(|at| values[at]).collect();
            let cells: Vec<String> = stored.iter().map(f32::to_string).collect();
            for file in [npy("<f4", false, &shape, &floats(&stored)), nested(&shape, &cells).into()] {
                prop_assert_eq!(read(&file, subject, grid), Ok((values[..stored.len()].to_vec(), None)));
            }
        }
    }

    #[test]
    fn a_table_of_points_under_any_heading((grid, values) in packets(), delimiter in "[,;\t ]", title in "(sep=;\n)?(Run 7\n)?", end in "\r?\n") {
        let rows = |cells: &dyn Fn(usize, &[f32]) -> String| {
            let rows = values.chunks(2).enumerate().map(|(at, point)| cells(at, point) + &end);
            rows.collect::<String>()
        };
        for table in [
            rows(&|_, point| format!("{:?},{:?}", point[0], point[1])),
            "index,imag,real\n".to_owned() + &rows(&|at, point| format!("{at},{},{}", point[1], point[0])),
        ] {
            let file = title.clone() + &table.replace(',', &delimiter);
            prop_assert_eq!(read(file.as_bytes(), Subject::Points, grid), Ok((values.clone(), None)));
        }
    }

    #[test]
    fn a_matrix_is_the_same_full_or_sparse(entries in prop::collection::vec(0..2u8, 35)) {
        let ones = |column: usize| (0..5).filter(|row| entries[5 * column + row] == 1).collect::<Vec<_>>();
        let rows: Vec<usize> = (0..7).flat_map(ones).collect();
        let starts: Vec<usize> = (0..=7).map(|column| (0..column).flat_map(ones).count()).collect();
        let sparse = |flags, values| variable("H", flags, &[5, 7], &[integers(&rows), integers(&starts), values]);
        for h in [
            variable("H", 6, &[5, 7], &[part(1, &entries)]),
            sparse(5, part(7, &floats(&vec![1.0; rows.len()]))),
            // MATLAB calls the bytes of a logical array doubles.
            sparse(0x205, part(9, &vec![1; rows.len()])),
        ] {
            let g = variable("G", 6, &[2, 7], &[part(2, &[1; 14])]);
            let file = read_matrix(&mat(&[g, h])).unwrap();
            prop_assert!(file.notes.is_empty() && file.matrix.m() == 5);
            prop_assert_eq!(file.matrix.columns(), (0..7).map(ones).collect::<Vec<_>>());
        }
    }

    #[test]
    fn a_damaged_array_is_read_or_refused(damage in prop::collection::vec((0..200usize, any::<u8>()), 1..4), length in 0..400usize) {
        let sparse = [integers(&[0, 1]), integers(&[0, 1, 2]), part(2, &[1, 1])];
        for (mut file, start) in [(mat(&[variable("H", 5, &[2, 2], &sparse)]), 128), (npy("<c8", true, &[2, 3], &[0; 48]), 6)] {
            for &(at, byte) in &damage {
                let at = start + at % (file.len() - start);
                file[at] = byte;
            }
            file.truncate(start + length);
            for error in [read_matrix(&file).err(), read(&file, Subject::Points, [2, 1, 3]).err()] {
                prop_assert!(!error.is_some_and(|error| error.contains('\n')));
            }
        }
    }
}

#[test]
fn axes_of_one_length_follow_the_usual_order_with_a_note() {
    let weights: Vec<f32> = (0..12u8).map(f32::from).collect();
    let by_symbol = npy("<f4", false, &[2, 2, 3], &floats(&weights));
    // MATLAB's tones × symbols × streams.
    let stored =
        permuted(&[2, 2, 3], &[1, 0, 2]).into_iter().map(|at| at as u8).collect::<Vec<_>>();
    let by_tone = mat(&[variable("csi", 6, &[3, 2, 2], &[part(2, &stored)])]);
    for file in [by_symbol, by_tone] {
        let (values, note) = read(&file, Subject::Weights, [2, 2, 3]).unwrap();
        assert_eq!(values, weights);
        assert!(note.unwrap().contains("symbols, streams"));
    }
}

#[test]
fn other_variables_do_not_get_in_the_way() {
    let h = |name| variable(name, 6, &[1, 3], &[part(1, &[1, 0, 1])]);
    let handle = variable("f", 16, &[1, 1], &[]);
    let object =
        part(14, &[part(6, &17u64.to_le_bytes()), part(1, b"cfg"), part(1, b"MCOS")].concat());
    let nameless = variable("", 9, &[1, 8], &[part(2, &[0; 8])]);
    let large = variable("samples", 9, &[1, 1 << 25], &[part(2, &vec![0; 1 << 25])]);
    for (variables, has_note) in [
        (vec![handle, h("H"), object, nameless.clone(), large], false),
        (vec![h("checks"), nameless], false),
        (vec![variable("code", 2, &[1, 1], &[]), h("G")], true),
    ] {
        let file = read_matrix(&mat(&variables)).unwrap();
        assert_eq!((file.matrix.rows(), !file.notes.is_empty()), (&[vec![0, 2]][..], has_note));
    }
}

#[test]
fn points_and_weights_that_do_not_fit_name_their_cause() {
    for (file, subject, cause) in [
        (npy("<c8", false, &[6], &[0; 48]), Subject::Weights, "|H|²"),
        (npy("<c8", false, &[2, 4], &[0; 64]), Subject::Points, "got 8 of the shape [2, 4]"),
        (npy("<f4", false, &[2, 3], &[0; 24]), Subject::Points, "got 6 real numbers"),
        ("1+2i 3 -".into(), Subject::Points, "lacks its imaginary part"),
        ("tone,weight\n1,\n2,".into(), Subject::Weights, "the header has 2"),
        ("tone,a,b\n1,2,3".into(), Subject::Weights, "call the right one weight"),
    ] {
        let error = read(&file, subject, [2, 1, 3]).unwrap_err();
        assert!(error.contains(cause), "{cause}: {error}");
    }
}
