//! How a game describes an option, once, for every host.

use std::fmt::Display;

use crate::error::{Error, ErrorKind, Result};
use crate::message::{Hint, Message, Words, message};

/// Further art. Each game that reads it says what it means.
pub(crate) const GFX: GameOption = GameOption::new("gfx", OptionKind::Files);
/// The colours. Each game that reads it says in which form.
pub(crate) const PALETTE: GameOption = GameOption::new("palette", OptionKind::File);

/// What a character holds. Each game that reads it says how it numbers its weapons.
pub(crate) const WEAPON: GameOption = GameOption::parsed::<super::Weapon>("weapon", "ID[:ROW]");

/// What a [`GameOption`] takes, and so which control suits it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OptionKind {
    /// One file.
    File,
    /// Any number of files, in order.
    Files,
    /// `true` or `false`.
    Switch,
    /// A whole number from 0 to 65,535.
    Number,
    /// One of these words.
    Choice(&'static [&'static str]),
    /// Text of a form that [`GameOption::placeholder`] sketches.
    Text,
}

/// An option that a game reads: enough for a host to offer it as a flag, a field or a control.
///
/// ```
/// use retrocel::{GameOption, Options};
///
/// let offset = GameOption::all().find(|option| option.name() == "palette-offset").unwrap();
/// assert_eq!(offset.game(), "Castlevania");
/// let options = Options::new().set(offset.name(), "2")?;
/// assert_eq!(options.text("palette-offset"), Some("2"));
/// # Ok::<(), retrocel::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct GameOption {
    name: &'static str,
    kind: OptionKind,
    game: &'static str,
    label: &'static str,
    help: &'static str,
    placeholder: &'static str,
    partner: Option<&'static str>,
    conflicts_with: Option<&'static str>,
    is_list: bool,
    is_of_one_item: bool,
    is_read_on_opening: bool,
    is_address: bool,
    check_text: fn(&str) -> Result<()>,
}

impl GameOption {
    pub(crate) const fn new(name: &'static str, kind: OptionKind) -> Self {
        Self {
            name,
            kind,
            game: "",
            label: "",
            help: "",
            placeholder: match kind {
                OptionKind::File | OptionKind::Files => "FILE",
                OptionKind::Number | OptionKind::Choice(_) => "N",
                OptionKind::Switch | OptionKind::Text => "",
            },
            partner: None,
            conflicts_with: None,
            is_list: false,
            is_of_one_item: false,
            is_read_on_opening: false,
            is_address: false,
            check_text: |_| Ok(()),
        }
    }

    /// An option whose text must parse as a `T`.
    pub(crate) const fn parsed<T>(name: &'static str, placeholder: &'static str) -> Self
    where
        T: std::str::FromStr<Err = Error>,
    {
        Self {
            placeholder,
            check_text: |text| text.parse::<T>().map(drop),
            ..Self::new(name, OptionKind::Text)
        }
    }

    pub(crate) const fn address(name: &'static str) -> Self {
        Self {
            is_address: true,
            ..Self::parsed::<super::Address>(name, "ADDR")
        }
    }

    pub(crate) const fn described(
        self,
        game: &'static str,
        label: &'static str,
        help: &'static str,
    ) -> Self {
        Self {
            game,
            label,
            help,
            ..self
        }
    }

    pub(crate) const fn with_partner(self, partner: &'static str) -> Self {
        let partner = Some(partner);
        Self { partner, ..self }
    }

    pub(crate) const fn in_conflict_with(self, name: &'static str) -> Self {
        let conflicts_with = Some(name);
        Self {
            conflicts_with,
            ..self
        }
    }

    pub(crate) const fn list(self) -> Self {
        Self {
            is_list: true,
            ..self
        }
    }

    pub(crate) const fn of_one_item(self) -> Self {
        Self {
            is_of_one_item: true,
            ..self
        }
    }

    pub(crate) const fn read_on_opening(self) -> Self {
        Self {
            is_read_on_opening: true,
            ..self
        }
    }

    /// What [`Options::set`](crate::Options::set) calls it, such as `palette-offset`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it takes.
    pub fn kind(&self) -> OptionKind {
        self.kind
    }

    /// The game that declares it. Several may declare one name, always with the same kind.
    pub fn game(&self) -> &'static str {
        self.game
    }

    /// A word or two to put beside its control.
    pub fn label(&self) -> &'static str {
        self.label
    }

    /// What it does, in a sentence without a full stop.
    pub fn help(&self) -> &'static str {
        self.help
    }

    /// What stands for its value in a usage line, such as `ID[:ROW]`.
    #[doc(hidden)]
    pub fn placeholder(&self) -> &'static str {
        self.placeholder
    }

    /// Returns whether its text is an [`Address`](crate::Address), so that a host can write a
    /// number for it in hexadecimal.
    pub fn is_address(&self) -> bool {
        self.is_address
    }

    /// The name of an option that must be given with it.
    pub fn partner(&self) -> Option<&'static str> {
        self.partner
    }

    /// Returns the name of an option that cannot be given with it.
    #[doc(hidden)]
    pub fn conflicts_with(&self) -> Option<&'static str> {
        self.conflicts_with
    }

    /// Returns whether [`Options::set`](crate::Options::set) adds to its value instead of replacing
    /// it. Text is then kept as a list with commas.
    #[doc(hidden)]
    pub fn is_repeatable(&self) -> bool {
        self.is_list || self.kind == OptionKind::Files
    }

    /// Returns whether a value means nothing for the next item, as a place in a room does not.
    #[cfg(feature = "viewer-core")]
    pub(crate) fn is_of_one_item(&self) -> bool {
        self.is_of_one_item
    }

    /// Whether a change needs the game opened again. Otherwise loading the item again is enough.
    pub fn is_read_on_opening(&self) -> bool {
        self.is_read_on_opening
    }

    pub(crate) fn set_to(&self, value: impl Display) -> Hint {
        Hint::option_set_to(self.name, value)
    }

    pub(super) fn check(&self, text: &str) -> Result<()> {
        let wanted = match self.kind {
            OptionKind::Switch if text.parse::<bool>().is_err() => "true or false".to_owned(),
            OptionKind::Number if text.parse::<u16>().is_err() => {
                format!("a whole number from 0 to {}", u16::MAX)
            }
            OptionKind::Choice(words) if !words.contains(&text) => {
                format!("one of {}", words.join(", "))
            }
            _ => return (self.check_text)(text),
        };
        let problem = message!(format_args!("\"{text}\" is not a value for "), self);
        Err(Error::new(ErrorKind::Argument, problem).remedy(format_args!("write {wanted}")))
    }
}

impl Words for GameOption {
    fn add_to(&self, message: &mut Message) {
        Hint::option(self.name).add_to(message);
    }
}
