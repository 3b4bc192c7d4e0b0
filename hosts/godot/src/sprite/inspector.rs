//! Fills the inspector's drop-down lists, and hides properties that do not apply.

use duplicate::duplicate_item;
use godot::classes::Engine;
use godot::prelude::*;
use godot::register::info::{PropertyHint, PropertyHintInfo, PropertyInfo, PropertyUsageFlags};
use retrocel::Asset;

use super::names::name_of;
use super::{RetrocelSprite2D, RetrocelSprite3D};

#[duplicate_item(Sprite; [RetrocelSprite2D]; [RetrocelSprite3D])]
impl Sprite {
    pub(super) fn describe(&self, property: &mut PropertyInfo) {
        let (name, is_editor) = (
            property.property_name.to_string(),
            Engine::singleton().is_editor_hint(),
        );
        if (name == "animation_name" && self.chosen_name.is_some())
            || (name == "tick" && !self.playing && is_editor)
        {
            property.usage |= PropertyUsageFlags::STORAGE;
        }
        // Godot also asks at run time, as when a node is duplicated, and listing a game takes time.
        if !is_editor {
            return;
        }
        let game = || {
            self.game
                .clone()
                .and_then(|mut game| game.bind_mut().game().ok())
        };
        let playback = self.playback_if_loaded().map(|playback| playback.borrow());
        let asset = playback.as_ref().map(|playback| &playback.gpu_asset.asset);
        let has_fields = playback
            .iter()
            .any(|playback| playback.player.actors().any(|it| it.record.is_some()));
        let (hint, choices): (_, Vec<String>) = match (&*name, asset) {
            ("item", _) => (
                PropertyHint::ENUM,
                (self.game.clone()).map_or_else(Vec::new, |mut game| game.bind_mut().item_names()),
            ),
            ("animation", Some(asset)) => {
                let names = (0..)
                    .zip(asset.animations())
                    .map(|(number, it)| choice(&name_of(it, number), number.into()));
                (
                    PropertyHint::ENUM,
                    [choice("(its best known)", -1)]
                        .into_iter()
                        .chain(names)
                        .collect(),
                )
            }
            ("animation_name", Some(asset)) => {
                let names = (0..)
                    .zip(asset.animations())
                    .map(|(number, it)| name_of(it, number));
                // The editor would split a name at a comma or a colon.
                (
                    PropertyHint::ENUM_SUGGESTION,
                    names.filter(|it| !it.contains([',', ':'])).collect(),
                )
            }
            ("variant", Some(asset)) => (
                PropertyHint::ENUM,
                (0..asset.variant_count())
                    .map(|it| it.to_string())
                    .collect(),
            ),
            ("weapon", _) if asset.is_some_and(Asset::holds_weapons) => {
                let (game, item) = (game(), self.item.to_string());
                let weapons = game
                    .iter()
                    .flat_map(|game| game.weapons_for(&item))
                    .filter_map(|item| item.weapon());
                (
                    PropertyHint::ENUM_SUGGESTION,
                    weapons.map(|weapon| weapon.to_string()).collect(),
                )
            }
            ("weapon", Some(_)) => return hide(property),
            ("fields" | "moves_node", Some(_)) if !has_fields => return hide(property),
            _ => return,
        };
        if !choices.is_empty() {
            property.hint_info = PropertyHintInfo {
                hint,
                hint_string: (&choices.join(",")).into(),
            };
        }
    }
}

/// Hides a property from the inspector, but keeps it stored.
fn hide(property: &mut PropertyInfo) {
    property.usage = PropertyUsageFlags::STORAGE;
}

fn choice(name: &str, value: i64) -> String {
    format!("{}:{value}", name.replace([',', ':'], " "))
}
