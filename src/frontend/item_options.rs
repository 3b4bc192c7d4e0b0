//! The options that belong to the choice of an item, and not to its game's files.

use crate::{GameOption, OptionKind, Options};

/// The names and values of the text options that are read when an item is loaded.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ItemOptions(Vec<(&'static str, String)>);

impl ItemOptions {
    /// Returns the names of all item options, sorted and without duplicates.
    pub(super) fn names() -> Vec<&'static str> {
        let is_one = |option: &GameOption| {
            !option.is_read_on_opening()
                && !matches!(option.kind(), OptionKind::File | OptionKind::Files)
        };
        let mut names = Vec::from_iter(GameOption::all().filter(is_one).map(|it| it.name()));
        names.sort_unstable();
        names.dedup();
        names
    }

    pub fn of(options: &Options) -> Self {
        let value = |name| Some((name, options.text(name)?.to_owned()));
        Self(Self::names().into_iter().filter_map(value).collect())
    }

    pub(super) fn values(&self) -> &[(&'static str, String)] {
        &self.0
    }

    /// Returns `options` with all of its item options replaced by these.
    pub fn apply_to(&self, options: Options) -> Options {
        let cleared = Self::names().into_iter().fold(options, Options::unset);
        (self.0.iter()).fold(cleared, |options, (name, text)| {
            (options.set(name, text)).expect("the value was read from other options")
        })
    }
}
