//! Compares a modded game with its original, to mark changed items in the list and to show the
//! original on the stage.

use std::ops::Range;

use super::job::Job;
use super::loaded::{Loaded, portable_options};
use super::session::Session;
use super::viewer::Viewer;
use crate::{Game, Options, diff};

/// One job compares at most this many items, and stops once their images add up to this many
/// pixels. A web page runs its jobs between frames, so it must not be given a whole folder of
/// cities at once.
const COMPARED_AT_ONCE: usize = 32;
const PIXELS_AT_ONCE: u64 = 1 << 21;

impl Viewer {
    /// Compares the items with those of the original game, a few in each background job.
    pub(super) fn compare_items(&mut self) {
        if let Some(marks) = self.pending.comparison.finished() {
            self.opened.note_changes(&marks);
        }
        let items = self.opened.uncompared();
        if !items.is_empty() && !self.pending.comparison.is_running() {
            let (game, options) = (self.opened.game.clone(), self.opened.source.options.clone());
            self.pending.comparison = Job::start(&*self.host, move || marks(&game, items, options));
        }
    }

    pub fn shows_original(&self) -> bool {
        let has_one = (self.session.as_ref()).is_some_and(|it| it.loaded.original.is_some());
        self.wants_original && has_one && !self.gallery.is_open
    }

    /// Returns the session to show in place of the current one, while the user asks for the
    /// original.
    pub fn original(&self) -> Option<Session> {
        self.session
            .as_ref()
            .filter(|_| self.shows_original())?
            .original()
    }
}

/// Compares the first few of `items`, and returns whether the mod has changed each.
fn marks(game: &Game, items: Range<usize>, options: Options) -> Vec<bool> {
    let options = options.art_is_optional(true).record_fields(true);
    let (mut marks, mut pixels) = (Vec::new(), 0);
    for item in game.items()[items].iter().take(COMPARED_AT_ONCE) {
        let options = portable_options(game, item.name(), options.clone());
        let load = |game: &Game| game.load_with(item.name(), &options);
        let new = load(game);
        let differences = (game.original()).map(|it| diff::compare_loaded(&load(it), &new));
        marks.push(matches!(differences, Some(Ok(differences)) if !differences.is_empty()));
        let images = new.iter().flat_map(|asset| asset.images());
        pixels += images.map(|image| image.rect().area()).sum::<u64>();
        if pixels > PIXELS_AT_ONCE {
            break;
        }
    }
    marks
}

impl Session {
    /// Returns the item without the mod, at the same moment, on the same ground line and in the
    /// same framing.
    fn original(&self) -> Option<Self> {
        let loaded = Loaded {
            asset: self.loaded.original.clone()?,
            ..self.loaded.clone()
        };
        let mut original = self.continued(&loaded).ok()?;
        original
            .player
            .set_position(diff::ground_shift(&loaded.asset, self.asset()));
        original.bounds = self.bounds;
        Some(original)
    }
}
