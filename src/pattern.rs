//! Patterns that choose items by name or label.

use std::fmt::{self, Display};

use crate::error::{Error, ErrorKind, Result};

/// A glob that ignores letter case, and whose `*` also stands for slashes.
pub(crate) struct Pattern<'a> {
    text: &'a str,
    glob: glob::Pattern,
}

impl<'a> Pattern<'a> {
    pub(crate) fn new(text: &'a str) -> Result<Self> {
        // Two stars have rules of their own in a path, and here one does all that they would.
        let mut letters = Vec::from_iter(text.to_lowercase().chars());
        letters.dedup_by(|a, b| (*a, *b) == ('*', '*'));
        let glob = glob::Pattern::new(&String::from_iter(letters)).map_err(|error| {
            let problem = format_args!("\"{text}\" is no pattern: {}", error.msg);
            Error::new(ErrorKind::Argument, problem).remedy("write a bracket itself as [[]")
        })?;
        Ok(Self { text, glob })
    }

    pub(crate) fn fits(&self, text: &str) -> bool {
        !text.is_empty() && self.glob.matches(&text.to_lowercase())
    }

    /// As [`Self::fits`], for a name that may end in `*` to stand for all that begin in that way.
    pub(crate) fn may_fit(&self, name: &str) -> bool {
        let Some(start) = name.strip_suffix('*').map(str::to_lowercase) else {
            return self.fits(name);
        };
        let glob = self.glob.as_str();
        match glob.find(['*', '?', '[']).map(|wildcard| &glob[..wildcard]) {
            Some(fixed) => start.starts_with(fixed) || fixed.starts_with(&start),
            None => glob.starts_with(&start),
        }
    }
}

impl Display for Pattern<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text)
    }
}
