//! The art, which is loaded once and shared by every player.

use retrocel::{AnimationIndex, ArtBuilder, Asset, Game, Input, Result, TickRate};

use crate::fighter::FighterKind;

// These constants are indices into `Assets::kinds`.
pub const KNIGHT: usize = 0;
pub const GOLEM: usize = 1;
pub const IMP: usize = 2;

pub struct Assets {
    pub kinds: [FighterKind; 3],
    pub room: Asset,
    pub mage: Asset,
    pub flame: Asset,
    pub heart: Asset,
}

impl Assets {
    pub fn load() -> Result<Self> {
        let game = Game::demo();
        let imp_file = Input::bytes("imp.aseprite", &include_bytes!("imp.aseprite")[..]);
        let imp_asset = Game::open(imp_file)?.load("sprite")?;
        let knight = FighterKind {
            asset: game.load("castlevania/knight")?,
            animations: [1, 2, 3].map(AnimationIndex),
            strike_steps: 3..6,
            walk_speed: 110.0,
            strike_speed: 60.0,
            reach: 48.0,
            altitude: 0,
            hearts: 8,
        };
        let golem = FighterKind {
            asset: game.load("castlevania/golem")?,
            animations: [0, 1, 2].map(AnimationIndex),
            strike_steps: 4..7,
            walk_speed: 36.0,
            strike_speed: 0.0,
            reach: 52.0,
            altitude: 0,
            hearts: 7,
        };
        let imp = FighterKind {
            animations: [
                imp_asset.require_animation("hurt")?,
                imp_asset.require_animation("fly")?,
                imp_asset.require_animation("dive")?,
            ],
            asset: imp_asset,
            strike_steps: 1..3,
            walk_speed: 64.0,
            strike_speed: 150.0,
            reach: 36.0,
            altitude: 26,
            hearts: 1,
        };
        Ok(Self {
            kinds: [knight, golem, imp],
            room: game.load("alfred/room")?,
            mage: game.load("disgaea/fighter")?,
            flame: game.load("sc2k/fire")?,
            heart: heart()?,
        })
    }
}

/// Builds the heart icon from pixels in memory.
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
