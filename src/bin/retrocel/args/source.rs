//! What to open, and which item of it.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use retrocel::export::Saver;
use retrocel::{Address, Asset, Game, Options, Weapon};

use crate::failure::{Failure, Outcome};
use crate::terminal;

const FILES: &str = "Extra files";
const CASTLEVANIA: &str = "Castlevania";

/// A path, and the flags that say how to read it.
#[derive(Args, Clone, Debug, Default)]
pub struct Source {
    /// A ROM, a game's folder, a zip of either, or a single file [default: the built-in demo]
    pub path: Option<PathBuf>,

    /// The next Castlevania page, a file with Disgaea weapons, or a SimCity 2000 tile set to lay
    /// on top; repeatable
    #[arg(long, value_name = "FILE", help_heading = FILES)]
    pub gfx: Vec<PathBuf>,

    /// The colours: a Castlevania palette list, 768 bytes for Alfred Pelrock, or an 8-bit BMP for
    /// SimCity 2000
    #[arg(long, value_name = "FILE", help_heading = FILES)]
    pub palette: Option<PathBuf>,

    /// Pose the sprite with this .jnt file
    #[arg(long, value_name = "FILE", help_heading = CASTLEVANIA)]
    pub skeleton: Option<PathBuf>,

    /// Add N to every part's palette index
    #[arg(long, value_name = "N", help_heading = CASTLEVANIA)]
    pub palette_offset: Option<u16>,

    /// Colours per palette index, for loose 8-bit pages [default: 16]
    #[arg(long, value_name = "N", help_heading = CASTLEVANIA)]
    #[arg(value_parser = PossibleValuesParser::new(["16", "256"]).try_map(|text| text.parse::<u16>()))]
    pub palette_stride: Option<u16>,

    /// Draw a loose sprite as a weapon with a translucent trail
    #[arg(long, help_heading = CASTLEVANIA)]
    pub fade: bool,

    /// PATH is a bare overlay, loaded at this hexadecimal address
    #[arg(long, value_name = "ADDR", requires = "header", help_heading = CASTLEVANIA)]
    pub base: Option<Address>,

    /// The hexadecimal address of the sprite's mini-header in that overlay
    #[arg(long, value_name = "ADDR", requires = "base", help_heading = CASTLEVANIA)]
    pub header: Option<Address>,

    /// Equip this weapon sprite, in colouring ROW
    #[arg(long, value_name = "ID[:ROW]", help_heading = "Disgaea")]
    pub weapon: Option<Weapon>,
}

impl Source {
    pub fn options(&self) -> Options {
        let mut options = Options::new().fade(self.fade).weapon(self.weapon);
        options = self.gfx.iter().fold(options, Options::gfx);
        options = self.palette.iter().fold(options, Options::palette);
        options = self.skeleton.iter().fold(options, Options::skeleton);
        options = self
            .palette_offset
            .into_iter()
            .fold(options, Options::palette_offset);
        options = self
            .palette_stride
            .into_iter()
            .fold(options, Options::palette_stride);
        match self.base.zip(self.header) {
            Some((base, header)) => options.linked(base, header),
            None => options,
        }
    }

    /// The demo takes no options on opening, so pass them again to [`Game::load_with`].
    pub fn open(&self, options: &Options) -> retrocel::Result<Game> {
        match &self.path {
            Some(path) => Game::open_with(path, options.clone()),
            None => Ok(Game::demo()),
        }
    }

    /// Every file and folder that was named.
    pub fn inputs(&self) -> impl Iterator<Item = &PathBuf> {
        let single = [&self.path, &self.palette, &self.skeleton];
        single.into_iter().flatten().chain(&self.gfx)
    }

    /// A saver that will not write over any of them.
    pub fn saver(&self) -> Saver {
        self.inputs().fold(Saver::new(), Saver::protect)
    }
}

/// A source, and one item of it.
#[derive(Args, Clone, Debug, Default)]
pub struct Selection {
    /// The item, as `retrocel list` names it; not needed when PATH holds only one
    #[arg(long, value_name = "NAME")]
    pub item: Option<String>,

    #[command(flatten)]
    pub source: Source,
}

impl Selection {
    /// Opens the game, prints its warnings, and settles the item's name.
    pub fn open(&self, options: &Options) -> Outcome<(Game, String)> {
        let game = self.source.open(options)?;
        terminal::warn(&game.warnings());
        let name = self.name_in(&game)?;
        Ok((game, name))
    }

    /// Loads the item, and prints the warnings.
    pub fn load(&self, options: &Options) -> Outcome<Asset> {
        let (game, name) = self.open(options)?;
        let asset = game.load_with(&name, options)?;
        terminal::warn(asset.warnings());
        Ok(asset)
    }

    fn name_in(&self, game: &Game) -> Outcome<String> {
        if let Some(name) = &self.item {
            return Ok(name.clone());
        }
        match (game.items(), &self.source.path) {
            ([item], _) | ([item, ..], None) => Ok(item.name().to_owned()),
            ([], _) => {
                terminal::warn(game.skipped());
                Err(Failure::job("there is no item in it"))
            }
            (items, Some(path)) => Err(Failure::job(format_args!(
                "{}: it holds {} items; choose one, as in --item {} (`retrocel list` shows them all)",
                path.display(),
                items.len(),
                items[0].name(),
            ))),
        }
    }
}
