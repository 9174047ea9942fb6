//! How deep in brackets a text is.

const MAX_DEPTH: usize = 8;

#[derive(Debug, Default)]
pub(crate) struct Brackets {
    depth: usize,
    /// How many have opened at each depth.
    pub(crate) opened: Vec<usize>,
}

impl Brackets {
    pub(crate) fn depth(&self) -> usize {
        self.depth
    }

    /// Whether there were brackets, and they are over.
    pub(crate) fn have_all_closed(&self) -> bool {
        !self.opened.is_empty() && self.depth == 0
    }

    pub(crate) fn open(&mut self) -> Result<(), String> {
        if self.depth == MAX_DEPTH {
            return Err(format!("brackets nest more than {MAX_DEPTH} deep"));
        }
        self.opened.resize(self.opened.len().max(self.depth + 1), 0);
        self.opened[self.depth] += 1;
        self.depth += 1;
        Ok(())
    }

    pub(crate) fn close(&mut self) -> Result<(), String> {
        self.depth = self.depth.checked_sub(1).ok_or("a bracket closes that was not opened")?;
        Ok(())
    }

    /// Fails if the text ends inside brackets.
    pub(crate) fn finish(&self) -> Result<(), String> {
        if self.depth > 0 { Err("a bracket is never closed".into()) } else { Ok(()) }
    }
}
