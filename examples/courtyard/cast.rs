//! The art, which is loaded once and shared by every player.

use retrocel::{AnimationIndex, ArtBuilder, Asset, Game, Input, Result, TickRate};

use crate::fighter::Kind;

/// Positions in [`Cast::kinds`].
pub const KNIGHT: usize = 0;
pub const GOLEM: usize = 1;
pub const IMP: usize = 2;

pub struct Cast {
    pub kinds: [Kind; 3],
    pub room: Asset,
    pub mage: Asset,
    pub flame: Asset,
    pub heart: Asset,
}

impl Cast {
    pub fn load() -> Result<Self> {
        let (game, file) = (Game::demo(), &include_bytes!("imp.aseprite")[..]);
        let imp = Game::open(Input::bytes("imp.aseprite", file))?.load("sprite")?;
        let named = |name| imp.require_animation(name);
        let [hurt, fly, dive] = [named("hurt")?, named("fly")?, named("dive")?];
        let kind = |asset, animations, strike, speeds, reach, altitude, hearts| Kind {
            asset,
            animations,
            strike,
            speeds,
            reach,
            altitude,
            hearts,
        };
        let (knight, golem) = (
            game.load("castlevania/knight")?,
            game.load("castlevania/golem")?,
        );
        let numbered = |numbers: [u32; 3]| numbers.map(AnimationIndex);
        Ok(Self {
            kinds: [
                kind(knight, numbered([1, 2, 3]), 3..6, [110.0, 60.0], 48.0, 0, 8),
                kind(golem, numbered([0, 1, 2]), 4..7, [36.0, 0.0], 52.0, 0, 7),
                kind(imp, [hurt, fly, dive], 1..3, [64.0, 150.0], 36.0, 26, 1),
            ],
            room: game.load("alfred/room")?,
            mage: game.load("disgaea/fighter")?,
            flame: game.load("sc2k/fire")?,
            heart: heart()?,
        })
    }
}

fn heart() -> Result<Asset> {
    let rows = [
        ".##.##.", "#######", "#######", ".#####.", "..###..", "...#...",
    ];
    let color = |pixel| [224, 40, 56, if pixel == '#' { 255 } else { 0 }];
    let rgba: Vec<u8> = rows.concat().chars().flat_map(color).collect();
    let mut art = ArtBuilder::new(TickRate::new(1, 1).expect("it is not zero"));
    art.add_rgba_frame([7, 6], &rgba, [0, 0], &[])?;
    art.finish()
}
