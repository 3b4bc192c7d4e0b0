//! The options that Alfred Pelrock reads.

use super::TITLE;
use super::passers_by::Clock;
use super::scene::{Point, Stance, Stickers, Talker};
use crate::options::{GameOption, OptionKind, Options, PALETTE};

pub(super) const PASSERS_BY: GameOption = GameOption::parsed::<Clock>("passers-by", "CLOCK").described(
    TITLE,
    "Passers-by",
    "Wake passers-by as the game does, with its clock at this count on tick 0; 8190 wakes them at once",
);

pub(super) const SCREEN: GameOption = GameOption::new("screen", OptionKind::Switch).described(
    TITLE,
    "As on the screen",
    "Show sprites where the game's redraw puts them, one move ahead of its memory",
);
pub(super) const ALFRED: GameOption = GameOption::parsed::<Stance>("alfred", "X,Y[,FACING]").of_one_item().described(
    TITLE,
    "Alfred",
    "Stand Alfred in the room, with his left edge at X and his feet at Y, facing right, left, down or up",
);
pub(super) const TALK: GameOption = GameOption::parsed::<Talker>("talk", "S|alfred")
    .of_one_item()
    .in_conflict_with("walk-to")
    .described(TITLE, "Talk", "Make sprite S speak, or Alfred");
pub(super) const WALK_TO: GameOption = GameOption::parsed::<Point>("walk-to", "X,Y")
    .of_one_item()
    .described(
        TITLE,
        "Walk to",
        "Walk Alfred to the nearest place that he can reach",
    );
pub(super) const STICKER: GameOption = GameOption::parsed::<Stickers>("sticker", "N")
    .of_one_item()
    .list()
    .described(
        TITLE,
        "Stickers",
        "Paste this patch of ALFRED.6 on the background, such as an open door",
    );
const COLORS: GameOption = PALETTE.described(
    TITLE,
    "Palette",
    "768 bytes of VGA colours, or an editor's palette",
);

/// Every option, ordered so that the options of each kind of item form one slice.
pub(super) const ALL: &[GameOption] = &[ALFRED, WALK_TO, TALK, STICKER, SCREEN, COLORS, PASSERS_BY];
/// The options of talk animations, the hero, extras and the ending.
pub(super) const OF_FRAMES: &[GameOption] = &[COLORS];

/// Returns the options of a room, or of a single sprite.
pub(super) fn of_sprites(is_room: bool, has_passer_by: bool) -> &'static [GameOption] {
    &ALL[if is_room { 0 } else { 4 }..ALL.len() - usize::from(!has_passer_by)]
}

/// Alfred Pelrock's options.
impl Options {
    /// Lets the game's clock wake the passers-by of an Alfred Pelrock room. `clock` is the clock's
    /// count at tick 0. If it is `None`, the passers-by stay hidden.
    pub fn passers_by(self, clock: impl Into<Option<u32>>) -> Self {
        self.with_value(PASSERS_BY, clock.into())
    }

    /// Places Alfred in `room` where the game puts him when no exit does. If `room` is `None`,
    /// removes him.
    #[cfg(feature = "viewer-core")]
    pub(crate) fn with_alfred(self, room: Option<&crate::Asset>) -> Self {
        let talk = self
            .value::<Talker>(TALK)
            .filter(|&talker| talker != Talker::Alfred);
        let options = self.unset(WALK_TO.name()).with_value(TALK, talk);
        options.with_value(
            ALFRED,
            room.map(|room| Stance::on_entering(room.walk_boxes())),
        )
    }

    /// Walks Alfred from his current position until the middle of his feet reaches `goal`.
    #[cfg(feature = "viewer-core")]
    pub(crate) fn with_walk_to(self, alfred: crate::Actor, goal: glam::IVec2) -> Self {
        let options = self
            .unset(TALK.name())
            .with_value(ALFRED, Some(Stance::of(alfred)));
        options.with_value(WALK_TO, Some(Point::under_feet(goal)))
    }
}
