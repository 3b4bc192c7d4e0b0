//! Decides what to do with a file that is dropped on the viewer while SimCity 2000 is open.

use super::art::Art;
use super::{SimCity2000, city, tile_set};
use crate::formats::{Companions, DropRole, locate};
use crate::options::{GFX, Options};
use crate::source::{Input, Node};

impl Companions for Art {
    fn classify_drop(&self, dropped: Node, options: &Options) -> Option<DropRole> {
        let Node::File(file) = locate::resolve_archive(dropped, &SimCity2000, options).ok()? else {
            return None;
        };
        if tile_set::has_signature(&file).ok()? {
            return Some(DropRole::AsOption(GFX));
        }
        let base = self.base.clone().map(Input::of);
        (city::has_signature(&file).ok()?).then_some(DropRole::OpenedWith(GFX, base))
    }
}
