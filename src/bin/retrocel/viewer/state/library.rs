//! The open game, and the search through its items.

use retrocel::{Asset, Game, Item, Warning, Weapon};

use crate::args::Source;

pub struct Library {
    pub source: Source,
    pub game: Game,
    /// What was skipped or guessed in opening and listing it.
    pub warnings: Vec<Warning>,
    pub search: String,
    /// The positions of the items that the search finds.
    pub matches: Vec<usize>,
}

impl Library {
    /// Opens and lists, which takes too long for the window's thread.
    pub fn open(source: Source) -> crate::failure::Outcome<Self> {
        let game = source.open(&source.options().record_patches(true))?;
        Ok(Self {
            warnings: [&game.warnings(), game.skipped()].concat(),
            search: String::new(),
            matches: (0..game.items().len()).collect(),
            source,
            game,
        })
    }

    pub fn weapon(&self) -> Option<Weapon> {
        self.source.flags.0.text("weapon")?.parse().ok()
    }

    pub fn items(&self) -> &[Item] {
        self.game.items()
    }

    pub fn position_of(&self, name: &str) -> Option<usize> {
        self.items().iter().position(|item| item.name() == name)
    }

    /// Keeps the items whose name or label holds every word, in any case.
    pub fn find(&mut self, search: String) {
        let words = search.to_lowercase();
        let is_match = |item: &Item| {
            let text = format!("{} {}", item.name(), item.label()).to_lowercase();
            words.split_whitespace().all(|word| text.contains(word))
        };
        let found = self
            .items()
            .iter()
            .enumerate()
            .filter(|(_, item)| is_match(item));
        self.matches = found.map(|(position, _)| position).collect();
        self.search = search;
    }

    /// Where an item is among the matches.
    pub fn row_of(&self, position: usize) -> Option<usize> {
        self.matches.binary_search(&position).ok()
    }

    /// The match `rows` on from an item, round the ends; the first match if the item is not one.
    pub fn neighbour(&self, from: Option<usize>, rows: isize) -> Option<usize> {
        let row = from.and_then(|position| self.row_of(position));
        let row = row.map_or(0, |row| super::wrapped(row, rows, self.matches.len()));
        self.matches.get(row).copied()
    }
}

pub fn load(game: &Game, source: &Source, item: &str) -> retrocel::Result<Asset> {
    game.load_with(item, &source.options().record_patches(true))
}

/// Its label, or failing that its name.
pub fn caption(item: &Item) -> &str {
    Some(item.label())
        .filter(|label| !label.is_empty())
        .unwrap_or(item.name())
}
