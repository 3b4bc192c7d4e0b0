//! What becomes of a file that is brought to an open SimCity 2000.

use super::art::Art;
use super::{SimCity2000, city, tile_set};
use crate::formats::{Companions, Welcome, locate};
use crate::options::{GFX, Options};
use crate::source::{Input, Node};

impl Companions for Art {
    fn welcome(&self, brought: Node, options: &Options) -> Option<Welcome> {
        let Node::File(file) = locate::unwrapped(brought, &SimCity2000, options).ok()? else {
            return None;
        };
        if tile_set::is_one(&file).ok()? {
            return Some(Welcome::AsOption(GFX));
        }
        let base = self.base.clone().map(Input::of);
        (city::is_one(&file).ok()?).then_some(Welcome::OpenedWith(GFX, base))
    }
}
