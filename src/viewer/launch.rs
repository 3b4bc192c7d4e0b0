//! The single value that describes what the viewer shows.

use crate::frontend::{Link, Moment, Setup};
use crate::{Game, GameOption, Input, Options, Rect, Result};

/// A description of what to show: a game, an item, its setup and a moment in time. The default
/// plays the demo.
#[derive(Clone, Debug, Default)]
pub struct Launch {
    pub source: Source,
    pub item: Option<String>,
    pub setup: Setup,
    pub look: Look,
    pub moment: Moment,
    pub is_paused: bool,
}

/// A game's input, and the options to read it with.
#[derive(Clone, Debug, Default)]
pub struct Source {
    /// The game's file or folder. `None` selects the built-in demo.
    pub input: Option<Input>,
    pub options: Options,
}

/// The initial settings of the stage.
#[derive(Clone, Copy, Debug, Default)]
pub struct Look {
    pub view: Option<Rect>,
    pub scale: Option<u32>,
    pub background: Option<[u8; 3]>,
    pub hitboxes: bool,
    pub fine: bool,
}

impl Launch {
    /// Returns the link to this launch. `game` must be the game that its source opens.
    pub fn link(&self, game: &Game) -> Link {
        Link {
            game: (self.source.input.as_ref()).map(|_| game.title().to_owned()),
            item: self.item.clone().unwrap_or_default(),
            setup: self.setup.clone(),
            options: self.source.options.clone(),
            moment: self.moment.clone(),
            is_paused: self.is_paused,
        }
    }
}

impl Source {
    pub(super) fn plain(input: Input) -> Self {
        Self {
            input: Some(input),
            options: Options::new(),
        }
    }

    pub(super) fn open(&self) -> Result<Game> {
        match &self.input {
            Some(input) => Game::open_with(input.clone(), self.options.clone()),
            None => Game::demo_with(&self.options),
        }
    }

    /// Returns every file and folder that the source names, possibly with duplicates.
    pub(super) fn inputs(&self) -> impl Iterator<Item = &Input> {
        let files = GameOption::all().flat_map(|option| self.options.files(option.name()));
        let replacements = self.options.replaced().map(|(_, file)| file);
        self.input.iter().chain(files).chain(replacements)
    }
}
