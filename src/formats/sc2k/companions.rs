//! What becomes of a file that is brought to an open SimCity 2000.

use super::art::Art;
use super::{SimCity2000, city, tile_set};
use crate::formats::{Companions, DropRole, locate};
use crate::options::{GFX, Options};
use crate::source::{Input, Node};

impl Companions for Art {
    fn classify_drop(&self, brought: Node, options: &Options) -> Option<DropRole> {
        let Node::File(file) = locate::unwrapped(brought, &SimCity2000, options).ok()? else {
            return None;
        };
        if tile_set::is_one(&file).ok()? {
            return Some(DropRole::AsOption(GFX));
        }
        let base = self.base.clone().map(Input::of);
        (city::is_one(&file).ok()?).then_some(DropRole::OpenedWith(GFX, base))
    }
}
