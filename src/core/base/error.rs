//! The one error type.

use std::fmt;
use std::path::Path;

/// The result of anything in this crate that can be refused.
pub type Result<T> = std::result::Result<T, Error>;

/// Why something was refused, in words meant for the user.
#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    message: String,
    file: Option<String>,
    sites: Vec<usize>,
    triangles: Vec<usize>,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), file: None, sites: Vec::new(), triangles: Vec::new() }
    }

    pub(crate) fn at_line(line: usize, cause: impl fmt::Display) -> Self {
        Self::new(format!("line {line}: {cause}"))
    }

    pub(crate) fn with_sites(self, sites: Vec<usize>) -> Self {
        Self { sites, ..self }
    }

    pub(crate) fn with_triangles(self, triangles: Vec<usize>) -> Self {
        Self { triangles, ..self }
    }

    pub(crate) fn triangles(&self) -> &[usize] {
        &self.triangles
    }

    /// Names the file at fault, unless a more specific one is named already.
    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        self.file.get_or_insert_with(|| path.display().to_string());
        self
    }

    /// The indices of the sites at fault, if any.
    pub fn sites(&self) -> &[usize] {
        &self.sites
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.file {
            Some(file) => write!(f, "{file}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for Error {}

/// Returns an [`Error`] with a formatted message unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::core::base::error::Error::new(format!($($message)+)));
        }
    };
}
pub(crate) use ensure;

/// Joins the first few items with commas and counts the rest.
pub(crate) fn abridged_list(items: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 12;
    let hidden = items.len().saturating_sub(SHOWN);
    let shown = items.take(SHOWN).collect::<Vec<_>>().join(", ");
    if hidden == 0 { shown } else { format!("{shown} and {hidden} more") }
}
