//! Files that go with an open game: those that lie beside it, and those that a user brings.

use crate::options::{GameOption, Options};
use crate::source::{Input, Node};

pub(crate) trait Companions {
    /// Files nearby that would suit an option, the likeliest first.
    fn offers(&self) -> Vec<Offer> {
        Vec::new()
    }

    /// `None` if it has nothing to do with this game.
    fn classify_drop(&self, brought: Node, options: &Options) -> Option<DropRole>;
}

#[derive(Clone, Debug)]
pub(crate) struct Offer {
    pub option: GameOption,
    pub input: Input,
    /// Its name says that it belongs to what is open.
    pub is_namesake: bool,
}

pub(crate) enum DropRole {
    /// It is a further file for this option.
    AsOption(GameOption),
    /// It is opened in place of the game, with this option's files, and before them this one.
    OpenedWith(GameOption, Option<Input>),
}
