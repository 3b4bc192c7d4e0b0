//! The arguments that say which game to open, and which of its items to load.

use std::path::{Path, PathBuf};

use clap::Args;
use retrocel::export::Saver;
use retrocel::{Asset, Game, Input, Options};

use super::game_flags::GameFlags;
use super::replacing::Replacing;
use crate::failure::{Failure, Outcome};
use crate::{interrupt, streams, terminal};

/// A path, and the flags that say how to read it.
#[derive(Args, Clone, Debug, Default)]
pub struct Source {
    /// A ROM, a game's folder, an archive of either, a single file, or - for standard input
    /// [default: the built-in demo]
    pub path: Option<PathBuf>,

    #[command(flatten)]
    pub replacing: Replacing,

    #[command(flatten)]
    pub flags: GameFlags,
}

impl Source {
    pub fn options(&self) -> Options {
        self.replacing.apply_to(self.flags.0.clone())
    }

    /// Opens the game at the path, or the demo if there is no path. Opening the demo uses only the
    /// replacement files in `options`, so pass the options again to [`Game::load_with`].
    pub fn open(&self, options: &Options) -> Outcome<Game> {
        match &self.path {
            Some(path) => Ok(Game::open_with(streams::input(path)?, options.clone())?),
            None => Ok(Game::demo_with(options)?),
        }
    }

    /// Returns every file and folder that the command line names as an input.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        let options = retrocel::GameOption::distinct();
        let files = options.flat_map(|option| self.flags.0.files(option.name()));
        let own = self.path.iter().chain(self.replacing.files());
        own.map(PathBuf::as_path)
            .chain(files.filter_map(Input::path))
    }

    /// Returns a saver that refuses to overwrite the named inputs, or any file that `game` has
    /// read.
    pub fn saver(&self, game: Option<&Game>) -> Saver {
        let saver = match self.path.as_deref().is_some_and(streams::is_piped) {
            true => interrupt::saver().protect_standard_input(),
            false => interrupt::saver(),
        };
        let named = self.inputs().filter(|path| !streams::is_piped(path));
        let read = game.into_iter().flat_map(Game::files_read);
        (named.map(Path::to_owned).chain(read)).fold(saver, Saver::protect)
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
    /// Opens the game and prints its warnings. Returns the game and the chosen item's name.
    pub fn open(&self, options: &Options) -> Outcome<(Game, String)> {
        let game = self.source.open(options)?;
        terminal::warn(&game.warnings());
        let name = self.name_in(&game)?;
        Ok((game, name))
    }

    /// Loads the item, and prints the warnings.
    pub fn load(&self, options: &Options) -> Outcome<(Game, Asset)> {
        let (game, name) = self.open(options)?;
        let asset = game.load_with(&name, options)?;
        terminal::warn(asset.warnings());
        Ok((game, asset))
    }

    fn name_in(&self, game: &Game) -> Outcome<String> {
        if let Some(name) = &self.item {
            return Ok(name.clone());
        }
        if let Some(item) = game.default_item() {
            return Ok(item.name().to_owned());
        }
        match (game.items(), &self.source.path) {
            (items @ [first, ..], Some(path)) => Err(Failure::job(format_args!(
                "{}: it holds {} items; choose one, as in --item {} (`retrocel list` shows them all)",
                path.display(),
                items.len(),
                first.name(),
            ))),
            _ => {
                terminal::warn(game.skipped());
                Err(Failure::job("there is no item in it"))
            }
        }
    }
}
