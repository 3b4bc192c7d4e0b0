//! Messages for people, in which each host can use its own wording for an option.

use std::fmt::{self, Display};
use std::ops::Range;

use crate::text::printable;

/// A reference in a [`Message`] to something that the host provides, such as an option.
///
/// The library cannot know whether its user types a flag, fills in a field or calls a function.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hint {
    /// A [`GameOption`](crate::GameOption), or a setting of playback or export such as `ticks`.
    #[non_exhaustive]
    Option {
        /// The option's name, such as `gfx` or `palette-offset`.
        name: &'static str,
        /// A value to try.
        value: Option<String>,
    },
    /// The list of the game's items.
    ItemList,
    /// The list of an item's animations.
    AnimationList,
}

impl Hint {
    pub(crate) const fn option(name: &'static str) -> Self {
        Self::Option { name, value: None }
    }

    pub(crate) fn option_set_to(name: &'static str, value: impl Display) -> Self {
        let value = Some(printable(&value.to_string()));
        Self::Option { name, value }
    }
}

impl Display for Hint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Option { name, value: None } => write!(f, "`{name}`"),
            Self::Option {
                name,
                value: Some(value),
            } => write!(f, "`{name}: {value}`"),
            Self::ItemList => f.write_str("the list of items"),
            Self::AnimationList => f.write_str("the list of animations"),
        }
    }
}

/// The text of an error, a warning or a patch. It contains no control characters.
///
/// ```
/// use retrocel::{Game, Hint, Options};
///
/// let tile = Game::demo().load_with("sc2k/fire", &Options::new().fade(true))?;
/// let message = tile.warnings()[0].message();
/// assert_eq!(message.to_string(), "`fade` does nothing for SimCity 2000");
/// let ours = message.worded(|hint| match hint {
///     Hint::Option { name, .. } => format!("The {name} box"),
///     other => other.to_string(),
/// });
/// assert_eq!(ours, "The fade box does nothing for SimCity 2000");
/// # Ok::<(), retrocel::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    text: String,
    /// The hints in order, each with the range of `text` that mentions it.
    hints: Vec<(Range<usize>, Hint)>,
}

impl Message {
    /// Returns the message's hints, in the order in which it mentions them.
    pub fn hints(&self) -> impl Iterator<Item = &Hint> {
        self.hints.iter().map(|(_, hint)| hint)
    }

    /// Returns the text with each hint replaced by the host's own wording, which `words_for` gives.
    pub fn worded(&self, mut words_for: impl FnMut(&Hint) -> String) -> String {
        let (mut worded, mut done) = (String::new(), 0);
        for (span, hint) in &self.hints {
            worded += &self.text[done..span.start];
            worded += &words_for(hint);
            done = span.end;
        }
        worded + &self.text[done..]
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    pub(crate) fn and(mut self, piece: impl MessagePiece) -> Self {
        piece.add_to(&mut self);
        self
    }
}

impl Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Joins text, options, errors and other messages into one message. Unlike `format!`, it keeps
/// their hints.
macro_rules! message {
    ($($piece:expr),+ $(,)?) => {
        $crate::message::Message::default()$(.and($piece))+
    };
}
pub(crate) use message;

/// A value that can be appended to a [`Message`].
pub(crate) trait MessagePiece {
    fn add_to(&self, message: &mut Message);
}

impl<T: MessagePiece + ?Sized> MessagePiece for &T {
    fn add_to(&self, message: &mut Message) {
        T::add_to(self, message);
    }
}

impl MessagePiece for str {
    fn add_to(&self, message: &mut Message) {
        message.text += &printable(self);
    }
}

impl MessagePiece for String {
    fn add_to(&self, message: &mut Message) {
        self.as_str().add_to(message);
    }
}

impl MessagePiece for fmt::Arguments<'_> {
    fn add_to(&self, message: &mut Message) {
        self.to_string().add_to(message);
    }
}

impl MessagePiece for Hint {
    fn add_to(&self, message: &mut Message) {
        let start = message.text.len();
        self.to_string().add_to(message);
        let span = start..message.text.len();
        message.hints.push((span, self.clone()));
    }
}

impl MessagePiece for Message {
    fn add_to(&self, message: &mut Message) {
        let start = message.text.len();
        message.text += &self.text;
        for (span, hint) in &self.hints {
            let moved = start + span.start..start + span.end;
            message.hints.push((moved, hint.clone()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hints_survive_being_quoted_and_text_cannot_pass_for_one() {
        let inner = message!("give ", Hint::option_set_to("gfx", "é\n"));
        let outer = message!("`gfx`\u{1b}: ", inner, ", or see ", Hint::ItemList);
        assert_eq!(outer.hints().count(), 2);
        assert_eq!(
            outer.worded(|hint| format!("<{hint}>")),
            "`gfx`�: give <`gfx: é�`>, or see <the list of items>"
        );
    }
}
