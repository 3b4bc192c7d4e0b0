//! Offers the viewer the pages, palettes and skeletons that could go with a loose sprite.

use super::nearby::{self, option_for};
use crate::formats::{Companions, DropRole, Offer};
use crate::options::Options;
use crate::source::{Input, Located, Node, Unopened};

/// The most files to examine whose names do not match the sprite's. A game has thousands.
const MAX_UNRELATED_FILES: usize = 200;

pub(super) struct NearbyFiles(pub Located);

impl Companions for NearbyFiles {
    fn offers(&self) -> Vec<Offer> {
        let mut above = self.0.folders();
        let (home, game) = (above.next(), above.next());
        let [matching, unrelated] = nearby::files(self.0.base_name(), home, game.as_ref());
        let count = matching.len();
        let files = (matching.into_iter()).chain(unrelated.into_iter().take(MAX_UNRELATED_FILES));
        let offer = |(position, unopened): (usize, Unopened)| {
            let file = unopened.open().ok()?;
            Some(Offer {
                option: option_for(&file)?,
                input: Input::of(Node::File(Located::alone(file))),
                has_matching_name: position < count,
            })
        };
        files.enumerate().filter_map(offer).collect()
    }

    fn classify_drop(&self, dropped: Node, _: &Options) -> Option<DropRole> {
        match dropped {
            Node::File(file) => option_for(&file).map(DropRole::AsOption),
            Node::Folder(_) => None,
        }
    }
}
