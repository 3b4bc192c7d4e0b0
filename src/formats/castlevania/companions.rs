//! The pages, palettes and skeletons that could go with a loose sprite.

use super::nearby::{self, option_for};
use crate::formats::{Companions, DropRole, Offer};
use crate::options::Options;
use crate::source::{Input, Located, Node, Unopened};

/// How many files are looked at that are not named like the sprite. A game has thousands.
const MOST_STRANGERS: usize = 200;

pub(super) struct Surroundings(pub Located);

impl Companions for Surroundings {
    fn offers(&self) -> Vec<Offer> {
        let mut above = self.0.folders();
        let (home, game) = (above.next(), above.next());
        let [namesakes, strangers] = nearby::files(self.0.base_name(), home, game.as_ref());
        let count = namesakes.len();
        let files = (namesakes.into_iter()).chain(strangers.into_iter().take(MOST_STRANGERS));
        let offer = |(position, unopened): (usize, Unopened)| {
            let file = unopened.open().ok()?;
            Some(Offer {
                option: option_for(&file)?,
                input: Input::of(Node::File(Located::alone(file))),
                is_namesake: position < count,
            })
        };
        files.enumerate().filter_map(offer).collect()
    }

    fn classify_drop(&self, brought: Node, _: &Options) -> Option<DropRole> {
        match brought {
            Node::File(file) => option_for(&file).map(DropRole::AsOption),
            Node::Folder(_) => None,
        }
    }
}
