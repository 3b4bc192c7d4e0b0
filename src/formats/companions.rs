//! Files that go with an open game: those that lie beside it, and those that a user drops on the
//! viewer.

use crate::options::{GameOption, Options};
use crate::source::{Input, Node};

/// Finds and classifies the files that go with an open game.
pub(crate) trait Companions {
    /// Returns nearby files that would suit an option, the likeliest first.
    fn offers(&self) -> Vec<Offer> {
        Vec::new()
    }

    /// Returns what to do with a dropped file or folder, or `None` if it has nothing to do with
    /// this game.
    fn classify_drop(&self, dropped: Node, options: &Options) -> Option<DropRole>;
}

/// A nearby file that the viewer can suggest for an option.
#[derive(Clone, Debug)]
pub(crate) struct Offer {
    pub option: GameOption,
    pub input: Input,
    /// Whether the file's name shows that it belongs to the open file.
    pub has_matching_name: bool,
}

/// What the viewer does with a dropped file.
pub(crate) enum DropRole {
    /// The dropped file is given to this option.
    AsOption(GameOption),
    /// The dropped file is opened in place of the game. This option keeps its files, and the input,
    /// if there is one, is put before them.
    OpenedWith(GameOption, Option<Input>),
}
