//! Why an input was refused.

/// An input that cannot be read, or not in one way only.
#[derive(Debug, thiserror::Error)]
pub enum FormatError {
    /// Reading failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// A line of text is at fault.
    #[error("line {line}: {cause}")]
    Line {
        /// Its number, from 1.
        line: usize,
        /// What is wrong with it.
        cause: String,
    },
    /// The input as a whole is at fault.
    #[error("{0}")]
    Input(String),
    /// A file's matrix is beyond the limits, or no matrix.
    #[error(transparent)]
    Matrix(#[from] wifi_ldpc_graph::GraphError),
}

impl FormatError {
    /// A fault of the line with this number.
    pub(crate) fn at(line: usize, cause: impl Into<String>) -> Self {
        Self::Line { line, cause: cause.into() }
    }

    /// The message without its line.
    pub(crate) fn cause(self) -> String {
        if let Self::Line { cause, .. } = self { cause } else { self.to_string() }
    }
}

/// Refuses the input as a whole.
pub(crate) fn refuse<T>(cause: impl Into<String>) -> Result<T, FormatError> {
    Err(FormatError::Input(cause.into()))
}

/// The start of `text`, in quotes and safe to print on one line.
pub(crate) fn quoted(text: &str) -> String {
    let start: String = text.chars().take(24).collect();
    format!("{start:?}{}", if start.len() < text.len() { "..." } else { "" })
}
