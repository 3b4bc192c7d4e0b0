//! Finding an animation by its name.

use super::{AnimationIndex, Asset};
use crate::error::{Error, ErrorKind, Result};
use crate::message::{Hint, message};
use crate::text::edit_distance;

/// So many names are suggested in place of one that is unknown.
const SUGGESTIONS: usize = 3;
/// Only this much of two names is compared for nearness, which takes the product of their lengths.
const COMPARED_LETTERS: usize = 48;

fn small_letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().flat_map(char::to_lowercase)
}

impl Asset {
    /// Returns the first animation with this name, in any letter case.
    #[doc(alias = "find_animation")]
    pub fn animation_named(&self, name: &str) -> Option<AnimationIndex> {
        let mut names = self.animations().iter().map(|animation| animation.name());
        let position = names.position(|own| small_letters(own).eq(small_letters(name)))?;
        (!name.is_empty()).then_some(AnimationIndex(position as u32))
    }

    /// As [`Asset::animation_named`], for a name that must be there.
    ///
    /// # Errors
    /// If no animation has this name. The message gives the nearest ones.
    pub fn require_animation(&self, name: &str) -> Result<AnimationIndex> {
        self.animation_named(name).ok_or_else(|| {
            let problem = format_args!("there is no animation called \"{name}\"");
            let advice = match &self.names_nearest(name)[..] {
                [] => message!("this item's animations have no names, so choose one by its number"),
                nearest => message!(format_args!("try \"{}\"", nearest.join("\", \""))),
            };
            Error::new(ErrorKind::NotFound, problem).remedy(message!(
                advice,
                " (",
                Hint::AnimationList,
                " shows them all)"
            ))
        })
    }

    /// Names that contain `wanted` come first. A name is also as near as its nearest word.
    fn names_nearest(&self, wanted: &str) -> Vec<&str> {
        let start = |name: &str| String::from_iter(small_letters(name).take(COMPARED_LETTERS));
        let wanted = start(wanted);
        let names = self.animations().iter().map(|animation| animation.name());
        let mut names: Vec<_> = names.filter(|name| !name.is_empty()).collect();
        names.sort_by_cached_key(|&name| {
            let own = start(name);
            let pieces = own.split([' ', ',']).chain([&*own]);
            let distance = pieces.map(|piece| edit_distance(piece, &wanted)).min();
            (!own.contains(&wanted), distance, name)
        });
        names.dedup();
        names.truncate(SUGGESTIONS);
        names
    }
}
