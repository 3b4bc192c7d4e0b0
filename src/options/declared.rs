//! The description of an option, which a game declares once for all hosts.

use std::fmt::Display;

use crate::error::{Error, ErrorKind, Result};
use crate::message::{Hint, Message, MessagePiece, message};

/// The option for additional art files. Each game that reads it defines what they mean.
pub(crate) const GFX: GameOption = GameOption::new("gfx", OptionKind::Files);
/// The option for a palette file. Each game that reads it defines the file's format.
pub(crate) const PALETTE: GameOption = GameOption::new("palette", OptionKind::File);

/// The option for a character's weapon. Each game that reads it numbers its own weapons.
pub(crate) const WEAPON: GameOption = GameOption::parsed::<super::Weapon>("weapon", "ID[:ROW]");

/// The kind of value that a [`GameOption`] takes, from which a host can choose a control for it.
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
    /// Text in the form that [`GameOption::placeholder`] shows.
    Text,
}

/// The description of an option that a game reads. It tells a host enough to offer the option as a
/// flag, a field or a control.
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
    #[cfg_attr(not(feature = "viewer-core"), expect(dead_code))]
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

    /// Creates an option whose text must parse as a `T`.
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

    /// Returns the name that [`Options::set`](crate::Options::set) takes, such as `palette-offset`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Returns the kind of value that the option takes.
    pub fn kind(&self) -> OptionKind {
        self.kind
    }

    /// Returns the game that declares the option. Several games may declare the same name, but
    /// always with the same kind.
    pub fn game(&self) -> &'static str {
        self.game
    }

    /// Returns a word or two to show beside the option's control.
    pub fn label(&self) -> &'static str {
        self.label
    }

    /// Returns what the option does, as a sentence without a full stop.
    pub fn help(&self) -> &'static str {
        self.help
    }

    /// Returns the text that stands for the option's value in a usage line, such as `ID[:ROW]`.
    #[doc(hidden)]
    pub fn placeholder(&self) -> &'static str {
        self.placeholder
    }

    /// Returns whether the option's text is an [`Address`](crate::Address), so that a host knows to
    /// write a number for it in hexadecimal.
    pub fn is_address(&self) -> bool {
        self.is_address
    }

    /// Returns the name of an option that must be given together with this one, if there is one.
    pub fn partner(&self) -> Option<&'static str> {
        self.partner
    }

    /// Returns the name of an option that cannot be given together with this one, if there is one.
    #[doc(hidden)]
    pub fn conflicts_with(&self) -> Option<&'static str> {
        self.conflicts_with
    }

    /// Returns whether [`Options::set`](crate::Options::set) adds to the option's value instead of
    /// replacing it. Repeated text is kept as a comma-separated list.
    #[doc(hidden)]
    pub fn is_repeatable(&self) -> bool {
        self.is_list || self.kind == OptionKind::Files
    }

    /// Returns whether a value makes sense for only one item, as a position in a room does.
    #[cfg(feature = "viewer-core")]
    pub(crate) fn is_of_one_item(&self) -> bool {
        self.is_of_one_item
    }

    /// Returns whether the game must be opened again for a change to take effect. Otherwise it is
    /// enough to load the item again.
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

impl MessagePiece for GameOption {
    fn add_to(&self, message: &mut Message) {
        Hint::option(self.name).add_to(message);
    }
}
