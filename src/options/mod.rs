//! Options for opening a game and loading its items. Each game declares its own in its folder.

mod declared;
mod values;

use std::fmt::Display;
use std::str::FromStr;

pub(crate) use declared::{GFX, PALETTE, WEAPON};
pub use declared::{GameOption, OptionKind};
pub use values::{Address, Weapon};

use crate::asset::AssetBuilder;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::message::{Hint, message};
use crate::source::{Access, Input, Journal, Replacements};
use crate::time::TickRate;

/// Options for opening a game and loading its items. The defaults suit a whole game.
///
/// Each [`GameOption`] has a method here, and can also be set by name with [`Options::set`]. An
/// option that does not apply to an item gives a warning.
///
/// ```
/// use retrocel::{Game, Options, Weapon};
///
/// let options = Options::new().weapon(Weapon::new(9200, 0));
/// assert_eq!(options.text("weapon"), Some("9200"));
///
/// let fighter = Game::demo().load_with("disgaea/fighter", &options)?;
/// assert!(fighter.holds_weapons());
/// # Ok::<(), retrocel::Error>(())
/// ```
///
/// Options also supply the files that a loose sprite needs:
///
/// ```no_run
/// use retrocel::{Game, Options};
///
/// let options = Options::new().gfx("f_zombi0.dat").palette("zombie.pal");
/// let zombie = Game::open_with("p_zombi.dat", options)?.load("sprite")?;
/// # Ok::<(), retrocel::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) limits: Limits,
    pub(crate) art_is_optional: bool,
    records_patches: bool,
    records_fields: bool,
    /// The name of each file to replace, with the file to read instead.
    replaced: Vec<(String, Input)>,
    /// The files of `replaced`, once the game has opened them.
    replacements: Replacements,
    /// The journal of the game that is being opened or loaded from.
    journal: Journal,
    /// The game options that were given, in order. A switch that is off is left out.
    given: Vec<(GameOption, Value)>,
}

#[derive(Clone, Debug)]
enum Value {
    File(Input),
    Text(String),
}

impl Options {
    /// Creates the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Raises or lowers the limits.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Adds an art file: the next Castlevania page or a folder of pages, a Disgaea file to find
    /// weapons in, or SimCity 2000 art to lay on top.
    ///
    /// A path that starts with `rom:` is inside the open ROM.
    pub fn gfx(self, input: impl Into<Input>) -> Self {
        self.with_file(GFX, input.into())
    }

    /// Takes the colours from this file.
    pub fn palette(self, input: impl Into<Input>) -> Self {
        self.with_file(PALETTE, input.into())
    }

    /// Gives a weapon to a Disgaea character or a player character of Dawn of Sorrow. `None`
    /// removes the weapon.
    pub fn weapon(self, weapon: impl Into<Option<Weapon>>) -> Self {
        self.with_value(WEAPON, weapon.into())
    }

    /// Reads `file` in place of the game's own file with this name, even inside a ROM or a
    /// container. The name is the end of a path, such as `so/p_zombi.dat`, and case is ignored.
    ///
    /// The replacement takes effect when the game is opened. Opening fails unless the name matches
    /// exactly one of the game's files, and is at most 1,024 bytes long.
    ///
    /// ```no_run
    /// use retrocel::{Game, Options};
    ///
    /// let options = Options::new().replace("so/p_zombi.dat", "mine.dat");
    /// let zombie = Game::open_with("game.nds", options)?.load("enemy/0")?;
    /// # Ok::<(), retrocel::Error>(())
    /// ```
    #[doc(alias = "mod", alias = "override")]
    pub fn replace(mut self, name: &str, file: impl Into<Input>) -> Self {
        self.replaced.push((name.to_owned(), file.into()));
        self
    }

    /// Returns each name that was given to [`Options::replace`], with its file.
    #[doc(hidden)]
    pub fn replaced(&self) -> impl Iterator<Item = (&str, &Input)> {
        (self.replaced.iter()).map(|(name, file)| (name.as_str(), file))
    }

    /// Sets whether to keep an item's stored records, for [`records`](crate::diff::records) and for
    /// comparing items.
    #[doc(hidden)]
    pub fn record_fields(self, records_fields: bool) -> Self {
        Self {
            records_fields,
            ..self
        }
    }

    /// Sets whether an item may load without its pages or palette. Such an item still has its
    /// timing, bounds and hitboxes.
    pub fn art_is_optional(self, art_is_optional: bool) -> Self {
        Self {
            art_is_optional,
            ..self
        }
    }

    /// Sets whether [`Asset::patches`](crate::Asset::patches) records each stored offset that
    /// loading checks and turns into a reference.
    pub fn record_patches(self, records_patches: bool) -> Self {
        Self {
            records_patches,
            ..self
        }
    }

    /// Removes every value that was given for the [`GameOption`] with this name.
    pub fn unset(mut self, name: &str) -> Self {
        self.given.retain(|(option, _)| option.name() != name);
        self
    }

    /// Returns the text that was given for the [`GameOption`] with this name, or `None` if there is
    /// none or the option takes files. A switch is either `true` or absent.
    pub fn text(&self, name: &str) -> Option<&str> {
        self.given.iter().find_map(|(option, value)| match value {
            Value::Text(text) if option.name() == name => Some(text.as_str()),
            _ => None,
        })
    }

    /// Returns the files that were given for the [`GameOption`] with this name, in order.
    #[doc(hidden)]
    pub fn files(&self, name: &str) -> impl Iterator<Item = &Input> {
        let is_wanted = move |option: &GameOption| option.name() == name;
        self.given
            .iter()
            .filter_map(move |(option, value)| match value {
                Value::File(input) if is_wanted(option) => Some(input),
                _ => None,
            })
    }

    pub(crate) fn with_journal(self, journal: Journal) -> Self {
        Self { journal, ..self }
    }

    /// Opens the files that were given to [`Options::replace`].
    pub(crate) fn with_replacements_open(mut self) -> Result<Self> {
        self.replacements = Replacements::default();
        self.replacements = Replacements::open(self.replaced(), &self.access())?;
        Ok(self)
    }

    /// Copies the file replacements from `game`, the options that a game was opened with.
    pub(crate) fn with_replacements_of(self, game: &Self) -> Self {
        Self {
            replaced: game.replaced.clone(),
            replacements: game.replacements.clone(),
            ..self
        }
    }

    /// Returns every file that was given for a [`GameOption`].
    pub(crate) fn all_files(&self) -> impl Iterator<Item = &Input> {
        self.given.iter().filter_map(|(_, value)| match value {
            Value::File(input) => Some(input),
            Value::Text(_) => None,
        })
    }

    pub(crate) fn access(&self) -> Access {
        Access {
            limits: self.limits,
            journal: self.journal.clone(),
            replacements: self.replacements.clone(),
        }
    }

    pub(crate) fn builder(&self, rate: TickRate) -> AssetBuilder {
        let mut builder = AssetBuilder::new(rate, self.access(), self.records_patches);
        if self.records_fields {
            builder.keep_records();
        }
        builder
    }

    pub(crate) fn has(&self, option: GameOption) -> bool {
        let mut names = self.given.iter().map(|(given, _)| given.name());
        names.any(|name| name == option.name())
    }

    /// Parses the option's text. `T` must be the type that the text was checked against.
    pub(crate) fn value<T: FromStr>(&self, option: GameOption) -> Option<T> {
        self.text(option.name())?.parse().ok()
    }

    pub(crate) fn inputs(&self, option: GameOption) -> impl Iterator<Item = &Input> {
        self.files(option.name())
    }

    pub(crate) fn input(&self, option: GameOption) -> Option<&Input> {
        self.inputs(option).next()
    }

    pub(crate) fn with_value(self, option: GameOption, value: Option<impl Display>) -> Self {
        let mut options = self.unset(option.name());
        let value = value.map(|value| (option, Value::Text(value.to_string())));
        options.given.extend(value);
        options
    }

    pub(crate) fn with_switch(self, option: GameOption, is_on: bool) -> Self {
        self.with_value(option, is_on.then_some(true))
    }

    pub(crate) fn with_file(mut self, option: GameOption, input: Input) -> Self {
        if option.kind() != OptionKind::Files {
            self = self.unset(option.name());
        }
        self.given.push((option, Value::File(input)));
        self
    }

    pub(crate) fn with_text(self, option: GameOption, text: &str) -> Result<Self> {
        option.check(text)?;
        Ok(match option.kind() {
            OptionKind::File | OptionKind::Files => self.with_file(option, text.into()),
            OptionKind::Switch => self.with_switch(option, text == "true"),
            _ => {
                let earlier = self.text(option.name()).filter(|_| option.is_repeatable());
                let text = earlier.map_or(text.to_owned(), |earlier| format!("{earlier},{text}"));
                self.with_value(option, Some(text))
            }
        })
    }

    /// Returns each option that was given, once. Of two partners, only the first is returned.
    pub(crate) fn given(&self) -> Vec<GameOption> {
        let mut options: Vec<GameOption> = Vec::new();
        for (option, _) in &self.given {
            let names = [Some(option.name()), option.partner()];
            if !options.iter().any(|it| names.contains(&Some(it.name()))) {
                options.push(*option);
            }
        }
        options
    }

    /// Fails if an option lacks its partner, or was given with an option that it conflicts with.
    pub(crate) fn check_combinations(&self) -> Result<()> {
        for (option, _) in &self.given {
            if let Some(partner) = option.partner().filter(|&name| self.text(name).is_none()) {
                let problem = message!(option, " needs ", Hint::option(partner));
                return Err(Error::new(ErrorKind::Argument, problem).remedy("give both"));
            }
            if let Some(other) = option
                .conflicts_with()
                .filter(|&name| self.text(name).is_some())
            {
                let problem = message!(option, " cannot be given with ", Hint::option(other));
                return Err(Error::new(ErrorKind::Argument, problem).remedy("choose one"));
            }
        }
        Ok(())
    }
}
