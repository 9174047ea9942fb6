//! MATLAB's .mat, versions 5 to 7: which of its variables to read. The matfile crate would not
//! do, since it reads no sparse array, and inflates every variable, wanted or not.

mod parts;

use std::io::Read;

use super::{Binary, Options, Subject};
use crate::FormatError;
use crate::error::{quoted, refuse};
use parts::{FULL, Heading, MAX_SIZE, Parts, SPARSE, TEXT, TOO_LARGE};

pub(crate) const MAGIC: &[u8] = b"MATLAB ";
/// Enough of a variable for its heading, even if its first compressed block is a long one.
const HEADING_BYTES: usize = 1 << 20;
const MAX_VARIABLES: usize = 1 << 16;

impl Heading {
    /// Text and single numbers are settings. An array with no name belongs to MATLAB's objects.
    fn may_hold_data(&self) -> bool {
        let is_numbers = self.class == SPARSE || FULL.contains(&self.class);
        let is_array = self.shape.iter().any(|&length| length > 1) && !self.shape.contains(&0);
        !self.name.is_empty() && self.class != TEXT && (is_array || !is_numbers)
    }

    fn is_named_as(&self, subject: Subject) -> bool {
        let name = self.name.trim_end_matches(['s', 'S']);
        subject.names().iter().any(|usual| name.eq_ignore_ascii_case(usual))
    }
}

/// The variable that was asked for, or else the one that suits the subject. A guess sets `note`.
pub(super) fn open<'a>(
    source: Box<dyn Read + Send + 'a>,
    options: &Options,
    note: &mut Option<String>,
) -> Result<Binary<'a>, FormatError> {
    let mut file = Parts { source, is_big_endian: false };
    let header = file.bytes(128).unwrap_or_default();
    if !header.starts_with(MAGIC) || header.starts_with(b"MATLAB 7.3") {
        return refuse("this is not a .mat file of version 5 to 7: save it with -v7");
    }
    file.is_big_endian = header.ends_with(b"MI");
    let (mut headings, mut variables, mut held) = (Vec::new(), Vec::new(), 0);
    while headings.len() < MAX_VARIABLES
        && let Ok(part_type) = file.word()
    {
        let length = file.word()? as usize;
        let mut stored = file.bytes(length.min(HEADING_BYTES))?;
        let (heading, _) = file.variable(part_type, stored.clone())?;
        let is_asked = options.column.as_ref() == Some(&heading.name);
        // Other variables must not use up the memory for one that is surely wanted.
        let limit =
            if is_asked || heading.is_named_as(options.subject) { 2 * MAX_SIZE } else { MAX_SIZE };
        let is_held = length <= MAX_SIZE && held + length <= limit;
        if is_held {
            held += length;
            stored.extend(file.bytes(length - stored.len())?);
        } else {
            file.skip(length - stored.len())?;
        }
        if heading.may_hold_data() {
            headings.push(heading);
            variables.push(is_held.then_some((part_type, stored)));
        }
    }
    let index = choose(&headings, options)?;
    let Some((part_type, stored)) = variables.swap_remove(index) else { return refuse(TOO_LARGE) };
    let (heading, parts) = file.variable(part_type, stored)?;
    let is_doubtful = headings.len() > 1 || heading.name == "G";
    if options.subject == Subject::Matrix && is_doubtful && !heading.is_named_as(Subject::Matrix) {
        *note = Some(format!("no array is called H, so {} is taken for H", quoted(&heading.name)));
    }
    parts.into_array(heading)
}

/// The index of the variable to read: the first rule that fits just one array decides.
fn choose(headings: &[Heading], options: &Options) -> Result<usize, FormatError> {
    let Options { subject, column, .. } = options;
    let is_usable = |heading: &Heading| {
        FULL.contains(&heading.class) || heading.class == SPARSE && *subject == Subject::Matrix
    };
    let suits_subject = |heading: &Heading| match subject {
        Subject::Packet | Subject::Points => heading.is_complex,
        Subject::Weights => !heading.is_complex,
        Subject::Matrix => !heading.name.starts_with(['G', 'g']),
        _ => false,
    };
    let is_asked = |heading: &Heading| column.as_ref() == Some(&heading.name);
    let rules: [&dyn Fn(&Heading) -> bool; 6] = [
        &|heading| subject.names().contains(&heading.name.as_str()),
        &|heading| heading.is_named_as(*subject),
        &|heading| subject.may_be_complex() && heading.is_named_as(Subject::Points),
        &|_| true,
        &suits_subject,
        &|heading| heading.class != SPARSE,
    ];
    let only = |rule: &dyn Fn(&Heading) -> bool| {
        let mut fitting =
            (0..headings.len()).filter(|&at| is_usable(&headings[at]) && rule(&headings[at]));
        fitting.next().filter(|_| fitting.next().is_none())
    };
    let chosen = if column.is_some() { only(&is_asked) } else { rules.into_iter().find_map(only) };
    let arrays = headings.iter().filter(|heading| is_usable(heading));
    let names = arrays.take(12).map(|heading| quoted(&heading.name)).collect::<Vec<_>>().join(", ");
    match (chosen, column, subject) {
        (Some(index), ..) => Ok(index),
        _ if names.is_empty() => refuse(
            "the .mat file has no array to read: save one outside any structure, cell or object, \
             and in full unless it is H itself",
        ),
        (_, Some(asked), _) => {
            refuse(format!("no array is called {}: there are {names}", quoted(asked)))
        }
        (_, _, Subject::Llrs | Subject::Packet | Subject::Points) => {
            refuse(format!("the .mat file has the arrays {names}: choose one with --column NAME"))
        }
        _ => {
            refuse(format!("the .mat file has the arrays {names}: call one {}", subject.names()[0]))
        }
    }
}
