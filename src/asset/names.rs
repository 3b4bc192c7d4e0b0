//! Finding an animation by its name.

use super::{AnimationIndex, Asset};
use crate::error::{Error, ErrorKind, Result};
use crate::message::{Hint, message};
use crate::text::edit_distance;

/// The number of names that are suggested in place of an unknown one.
const SUGGESTIONS: usize = 3;
/// The number of characters of each name that are compared. Edit distance takes time in proportion
/// to the product of the two lengths.
const COMPARED_CHARS: usize = 48;

fn lowercase_chars(name: &str) -> impl Iterator<Item = char> {
    name.chars().flat_map(char::to_lowercase)
}

impl Asset {
    /// Returns the first animation with this name, ignoring case.
    #[doc(alias = "find_animation")]
    pub fn animation_named(&self, name: &str) -> Option<AnimationIndex> {
        let mut names = self.animations().iter().map(|animation| animation.name());
        let position = names.position(|own| lowercase_chars(own).eq(lowercase_chars(name)))?;
        (!name.is_empty()).then_some(AnimationIndex(position as u32))
    }

    /// Finds an animation as [`Asset::animation_named`] does, but treats a missing name as an
    /// error.
    ///
    /// # Errors
    /// Fails if no animation has this name. The message suggests the most similar names.
    pub fn require_animation(&self, name: &str) -> Result<AnimationIndex> {
        self.animation_named(name).ok_or_else(|| {
            let problem = format_args!("there is no animation called \"{name}\"");
            let advice = match &self.similar_names(name)[..] {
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

    /// Returns the names most similar to `wanted`, starting with those that contain it. A name's
    /// distance is the smallest for the whole name or any one of its words.
    fn similar_names(&self, wanted: &str) -> Vec<&str> {
        let start = |name: &str| String::from_iter(lowercase_chars(name).take(COMPARED_CHARS));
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
