//! Errors, which stop an operation, and warnings, which report what was skipped or guessed.

use std::fmt::{self, Display};
use std::io;

use crate::message::{Message, MessagePiece, message};
use crate::text::printable;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The advice for a damaged file. It never suggests replacing the file, which may be a modder's
/// only copy of their work.
pub(crate) const DAMAGED: &str =
    "the file is truncated or damaged, or an edit has left a wrong offset or count in it";

/// The category of an [`Error`], for programs that act on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// The input belongs to none of the games.
    Unrecognized,
    /// The input was recognised, but it is of a kind that cannot be played.
    Unsupported,
    /// The data ends in the middle of a field, or before it.
    Truncated,
    /// A stored value is invalid.
    Invalid,
    /// One of the [`Limits`](crate::Limits) would be exceeded.
    Limit,
    /// A piece that the item needs, such as its palette, was not given.
    Missing,
    /// There is no such item, animation, frame, variant or actor.
    NotFound,
    /// An argument is out of range or malformed.
    Argument,
    /// The GPU is absent, lost or too small.
    Gpu,
}

/// The error type of this crate.
///
/// Its text names the file, the field, the offset and, where there is one, the remedy.
///
/// ```
/// use retrocel::{ErrorKind, Game};
///
/// let error = Game::demo().load("knight").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::NotFound);
/// assert!(error.to_string().contains("try castlevania/knight"));
/// ```
#[derive(Clone, Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, thiserror::Error)]
struct Details {
    kind: ErrorKind,
    io_kind: Option<io::ErrorKind>,
    file: Option<String>,
    problem: Message,
    remedy: Option<Message>,
}

impl Details {
    fn message(&self) -> Message {
        let located = match &self.file {
            Some(file) => message!(file, ": ", &self.problem),
            None => self.problem.clone(),
        };
        match &self.remedy {
            Some(remedy) => located.and("; ").and(remedy),
            None => located,
        }
    }
}

impl Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

impl Error {
    /// Returns the category of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Returns the category of the underlying I/O error, if a file could not be read or written.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.0.io_kind
    }

    /// Returns the name of the file at fault, if there is one.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// Returns the error's text, with hints at the options that would help.
    pub fn message(&self) -> Message {
        self.0.message()
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, problem: impl MessagePiece) -> Self {
        Self(Box::new(Details {
            kind,
            io_kind: None,
            file: None,
            problem: message!(problem),
            remedy: None,
        }))
    }

    pub(crate) fn io(file: impl Display, error: &io::Error) -> Self {
        Self::with_io_kind(error.kind(), error.to_string()).in_file(file)
    }

    pub(crate) fn with_io_kind(io_kind: io::ErrorKind, problem: impl MessagePiece) -> Self {
        let mut error = Self::new(ErrorKind::Io, problem);
        error.0.io_kind = Some(io_kind);
        error
    }

    pub(crate) fn truncated(field: impl Display, offset: u64) -> Self {
        let problem = format_args!("{field} at {offset:#x} runs past the end of the data");
        Self::new(ErrorKind::Truncated, problem).remedy(DAMAGED)
    }

    /// Creates an error for an invalid field. `fault` completes the sentence "FIELD at OFFSET ...".
    pub(crate) fn invalid(field: impl Display, offset: u64, fault: impl Display) -> Self {
        let problem = format_args!("{field} at {offset:#x} {fault}");
        Self::new(ErrorKind::Invalid, problem)
            .remedy("correct that if you have edited the file, which is otherwise corrupt")
    }

    /// Creates an error for an index that is out of range. `what` is a singular noun, such as
    /// "animation".
    pub(crate) fn no_such(what: &str, index: impl Display, count: usize) -> Self {
        let error = Self::new(
            ErrorKind::NotFound,
            format_args!("there is no {what} {index}"),
        );
        match count {
            0 => error.remedy("this item has none"),
            1 => error.remedy(format_args!("this item has only {what} 0")),
            _ => error.remedy(format_args!("choose from 0 to {}", count - 1)),
        }
    }

    /// Records the file at fault, unless a reader closer to the fault has already done so.
    pub(crate) fn in_file(mut self, file: impl Display) -> Self {
        self.0
            .file
            .get_or_insert_with(|| printable(&file.to_string()));
        self
    }

    /// Replaces the name of the file at fault.
    pub(crate) fn with_file_replaced(mut self, file: &str) -> Self {
        self.0.file = None;
        self.in_file(file)
    }

    /// Adds the record that was being read, such as "room 2", to the message.
    ///
    /// An I/O error is left unchanged. It is no record's fault, and when its text is the same for
    /// every record, it can be reported once.
    pub(crate) fn within(mut self, record: impl Display) -> Self {
        if self.0.io_kind.is_none() {
            self.0.problem = message!(format_args!("{record}: "), &self.0.problem);
        }
        self
    }

    /// Sets or replaces the advice that ends the message.
    pub(crate) fn remedy(mut self, remedy: impl MessagePiece) -> Self {
        self.0.remedy = Some(message!(remedy));
        self
    }
}

impl MessagePiece for Error {
    fn add_to(&self, message: &mut Message) {
        self.message().add_to(message);
    }
}

/// The category of a [`Warning`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// Something was left out, and the rest is usable.
    Skipped,
    /// The files did not give a value, so a likely one was used.
    Guessed,
    /// The game itself would read the file differently from how its author probably meant it.
    Misread,
}

/// A report that something was skipped, guessed or misread, although the result is usable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    message: Message,
    /// The name of the item that was left out of the game's list, if any. It may end in a wildcard,
    /// as in `sprite/*`.
    item: Option<String>,
}

impl Warning {
    pub(crate) fn skipped(message: impl MessagePiece) -> Self {
        Self::new(WarningKind::Skipped, message)
    }

    pub(crate) fn guessed(message: impl MessagePiece) -> Self {
        Self::new(WarningKind::Guessed, message)
    }

    /// Creates a warning whose message says what the game would do, according to a known rule of
    /// that game.
    pub(crate) fn misread(message: impl MessagePiece) -> Self {
        Self::new(WarningKind::Misread, message)
    }

    fn new(kind: WarningKind, message: impl MessagePiece) -> Self {
        Self {
            kind,
            message: message!(message),
            item: None,
        }
    }

    /// Records the name of the item that was left out of the game's list.
    pub(crate) fn of_item(self, name: impl Display) -> Self {
        let item = Some(name.to_string());
        Self { item, ..self }
    }

    /// Prefixes the warning with the file that it is about, for a game made of several files.
    pub(crate) fn about(self, file: &str) -> Self {
        Self {
            kind: self.kind,
            message: message!(file, ": ", self.message),
            item: self.item.map(|item| format!("{file}/{item}")),
        }
    }

    #[cfg(feature = "export")]
    pub(crate) fn item(&self) -> Option<&str> {
        self.item.as_deref()
    }

    /// Returns whether something was skipped or guessed, or would be misread by the game.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// Returns the warning's text, with hints at the options that would help.
    pub fn message(&self) -> &Message {
        &self.message
    }
}

impl Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(f)
    }
}
