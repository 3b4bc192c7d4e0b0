//! Names an item's animations, and chooses which of its frames to show first.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::Rom;
use super::item::{ItemName, Kind};
use super::swords::ATTACK_STATES;
use crate::asset::{AnimationIndex, FrameIndex};
use crate::formats::castlevania::memory::Memory;
use crate::formats::castlevania::title::Title;
use crate::formats::table::{self, Row};
use crate::options::Address;

const PLAYER_STATES: &str = include_str!("../../../../data/castlevania-player-states.tsv");
const FEATURED_FRAMES: &str = include_str!("../../../../data/castlevania-featured-frames.tsv");
/// The offset in a player's record of the address of its list of states.
const STATES_FIELD: u32 = 0x0C;

/// The frame to show first, by the game's key and the item.
static FEATURED: LazyLock<BTreeMap<(&str, ItemName), FrameIndex>> = LazyLock::new(|| {
    let entry = |row: Row| {
        let item = (row.text("game")?, ItemName::parse(row.text("item")?)?);
        Some((item, FrameIndex(row.number("frame")?)))
    };
    table::rows(FEATURED_FRAMES).filter_map(entry).collect()
});

impl Rom {
    /// Returns the frame that best represents an item. The first frame often does not, because many
    /// enemies share a sprite with a weaker one, or begin with a loose limb.
    pub(super) fn featured_frame(&self, name: ItemName) -> Option<FrameIndex> {
        FEATURED.get(&(self.build.title.key(), name)).copied()
    }

    /// Returns the names of a player's animations. Each is named after the lowest state that plays
    /// it, or else after the first swing that does.
    pub(super) fn animation_names(
        &self,
        memory: &Memory<'_>,
        name: ItemName,
    ) -> BTreeMap<AnimationIndex, String> {
        let animations = self.animations_by_state(memory, name).unwrap_or_default();
        let (game, attacks) = (
            Some(self.build.title.key()),
            self.attack_names(memory, name),
        );
        let has_attacks = attacks.is_some();
        let states = table::rows(PLAYER_STATES).filter(|row| row.text("game") == game);
        let states = states.filter_map(|row| {
            let state = row
                .number("state")
                .filter(|it| !has_attacks || !ATTACK_STATES.contains(it))?;
            Some((*animations.get(state)?, row.text("name")?.to_owned()))
        });
        let mut names = BTreeMap::new();
        for (animation, label) in states.chain(attacks.into_iter().flatten()) {
            if let Ok(number) = animation.try_into() {
                names.entry(AnimationIndex(number)).or_insert(label);
            }
        }
        names
    }

    pub(super) fn animations_by_state(
        &self,
        memory: &Memory<'_>,
        name: ItemName,
    ) -> Option<Vec<i16>> {
        let record = self
            .build
            .players
            .record(name.number)
            .filter(|_| name.kind == Kind::Player)?;
        let list = memory.tail(Address(memory.word(Address(record.0 + STATES_FIELD))?));
        let bytes = |count| {
            Some(
                list.get(..count)?
                    .iter()
                    .map(|&byte: &u8| byte.cast_signed().into())
                    .collect(),
            )
        };
        match self.build.title {
            Title::DawnOfSorrow => Some(
                list.as_chunks()
                    .0
                    .get(..66)?
                    .iter()
                    .copied()
                    .map(i16::from_le_bytes)
                    .collect(),
            ),
            Title::PortraitOfRuin => bytes(72),
            Title::OrderOfEcclesia => bytes(80),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn states_rise_within_each_game_so_the_first_to_name_an_animation_is_the_lowest() {
        let states: Vec<_> = table::rows(PLAYER_STATES)
            .map(|row| (row.text("game"), row.number::<u8>("state")))
            .collect();
        assert!(states.chunk_by(|a, b| a.0 == b.0).all(<[_]>::is_sorted));
    }
}
