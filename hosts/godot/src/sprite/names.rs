//! Finds animations by name and by number.

use godot::global::Error as Code;
use godot::prelude::*;
use retrocel::{Animation, AnimationIndex, Asset};

use crate::failure::{Failure, Outcome};
use crate::options::text_of;

/// Returns an animation's name. Most games do not name their animations, so an unnamed one is named
/// after its number.
pub fn name_of(animation: &Animation, number: u32) -> String {
    match animation.name() {
        "" => format!("animation {number}"),
        name => name.to_owned(),
    }
}

/// Finds an animation by its stored name, or by the name that [`name_of`] gives it.
pub fn animation_named(asset: &Asset, name: &str) -> Outcome<AnimationIndex> {
    asset.require_animation(name).or_else(|error| {
        let mut animations = (0..).zip(asset.animations());
        let found = animations.find(|(number, it)| name_of(it, *number).eq_ignore_ascii_case(name));
        Ok(AnimationIndex(found.ok_or(error)?.0))
    })
}

pub fn animation_of(asset: &Asset, animation: &Variant) -> Outcome<AnimationIndex> {
    match animation.get_type() {
        VariantType::STRING | VariantType::STRING_NAME => {
            animation_named(asset, &animation.to_string())
        }
        _ => text_of(animation).parse().map(AnimationIndex).map_err(|_| {
            let problem = format_args!("{animation} is not an animation's position or name");
            Failure::new(Code::ERR_INVALID_PARAMETER, problem)
        }),
    }
}
