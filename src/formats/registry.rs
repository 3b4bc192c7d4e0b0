//! Looks up the options of all games by name.

use std::collections::HashSet;

use super::FORMATS;
use crate::error::{Error, ErrorKind, Result};
use crate::message::message;
use crate::options::{GameOption, OptionKind, Options};
use crate::source::Input;

impl GameOption {
    /// Returns every game's options. A name that several games read appears once for each game.
    ///
    /// ```
    /// use retrocel::GameOption;
    ///
    /// assert!(GameOption::all().any(|option| option.name() == "palette"));
    /// ```
    pub fn all() -> impl Iterator<Item = Self> {
        FORMATS.iter().flat_map(|format| format.options()).copied()
    }

    /// Returns one option for each name, in the order of [`GameOption::all`].
    #[doc(hidden)]
    pub fn distinct() -> impl Iterator<Item = Self> {
        let mut seen = HashSet::new();
        Self::all().filter(move |option| seen.insert(option.name()))
    }

    fn named(name: &str) -> Result<Self> {
        Self::all().find(|it| it.name() == name).ok_or_else(|| {
            let mut names: Vec<_> = Self::distinct().map(|it| it.name()).collect();
            names.sort_unstable();
            Error::new(
                ErrorKind::Argument,
                format!("there is no option \"{name}\""),
            )
            .remedy(format_args!("choose from {}", names.join(", ")))
        })
    }
}

/// Methods that set options by name, for hosts that pass on whatever a game declares.
impl Options {
    /// Sets the [`GameOption`] called `name` from text. For an option that takes files, the text is
    /// a path.
    ///
    /// ```
    /// let options = retrocel::Options::new().set("passers-by", "8190")?;
    /// assert_eq!(options.text("passers-by"), Some("8190"));
    /// # Ok::<(), retrocel::Error>(())
    /// ```
    ///
    /// # Errors
    /// Fails if no game has such an option, or the text is not a valid value for it.
    pub fn set(self, name: &str, text: &str) -> Result<Self> {
        self.with_text(GameOption::named(name)?, text)
    }

    /// Gives a file to the [`GameOption`] called `name`. An option that takes several files keeps
    /// the ones that it already has.
    ///
    /// # Errors
    /// Fails if no game has such an option, or the option takes no file.
    pub fn set_file(self, name: &str, input: impl Into<Input>) -> Result<Self> {
        let option = GameOption::named(name)?;
        match option.kind() {
            OptionKind::File | OptionKind::Files => Ok(self.with_file(option, input.into())),
            _ => Err(Error::new(
                ErrorKind::Argument,
                message!(option, " takes no file"),
            )),
        }
    }
}
