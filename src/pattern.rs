//! Patterns that choose items by name or label.

use std::fmt::{self, Display};

use crate::error::{Error, ErrorKind, Result};

/// A glob that ignores case, and whose `*` also matches slashes.
pub(crate) struct Pattern<'a> {
    text: &'a str,
    glob: glob::Pattern,
}

impl<'a> Pattern<'a> {
    pub(crate) fn new(text: &'a str) -> Result<Self> {
        // `**` has special rules in a glob. Here `*` already matches slashes, so merge the stars.
        let mut letters = Vec::from_iter(text.to_lowercase().chars());
        letters.dedup_by(|a, b| (*a, *b) == ('*', '*'));
        let glob = glob::Pattern::new(&String::from_iter(letters)).map_err(|error| {
            let problem = format_args!("\"{text}\" is no pattern: {}", error.msg);
            Error::new(ErrorKind::Argument, problem).remedy("write a bracket itself as [[]")
        })?;
        Ok(Self { text, glob })
    }

    pub(crate) fn matches(&self, text: &str) -> bool {
        !text.is_empty() && self.glob.matches(&text.to_lowercase())
    }

    /// Returns whether `name` could match. A name that ends in `*` stands for every name with that
    /// prefix.
    pub(crate) fn may_match(&self, name: &str) -> bool {
        let Some(start) = name.strip_suffix('*').map(str::to_lowercase) else {
            return self.matches(name);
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
