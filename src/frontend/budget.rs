//! The bound on the work for all the items of one input together.

use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::export::{Encoded, Export};
use crate::{Asset, Error, ErrorKind, Game, Options, Player, Result};

/// Work is counted in pixels. A byte that is read or decoded counts as one.
const FOR_ANY_INPUT: u64 = 1 << 30;
/// Cities set this: one of 36 KB is a picture of 11 million pixels, many times over.
const FOR_EACH_BYTE: u64 = 1 << 14;
/// Packed cities count at their own size up to this much together, and so many times the size of
/// the archives. That admits some 240 empty cities however well they pack, and any number of real ones.
const CREDIT_FOR_ANY_INPUT: u64 = 8 << 20;
const CREDIT_FOR_EACH_BYTE: u64 = 64;
/// What finding an item counts for, since many entries can share one directory.
const FOR_FINDING: u64 = 1 << 18;

/// Lets the items of a game be taken up only while their work is in proportion to its files.
pub struct WorkBudget<'a> {
    game: &'a Game,
    piped_bytes: u64,
    tally: Mutex<Tally>,
}

#[derive(Default)]
struct Tally {
    spent: u64,
    /// The most that was spent at once. It is not counted, so one huge item spoils only itself.
    largest: u64,
    /// As it was last worked out. It grows as more of the game's files are read.
    allowed: u64,
    is_used_up: bool,
}

impl<'a> WorkBudget<'a> {
    /// `piped_bytes` is the size of any input that is no file.
    pub fn new(game: &'a Game, piped_bytes: u64) -> Self {
        Self {
            game,
            piped_bytes,
            tally: Mutex::default(),
        }
    }

    /// As [`Game::load_with`], unless the budget is used up.
    pub fn load(&self, item: &str, options: &Options) -> Result<Asset> {
        if self.is_used_up() {
            let problem = format_args!(
                "it was not tried, as the items before it passed the limit of {FOR_EACH_BYTE} \
                 pixels of work for each byte of the input"
            );
            return Err(Error::new(ErrorKind::Limit, problem)
                .remedy("render or export it by itself, or unpack the input"));
        }
        self.spend(FOR_FINDING);
        self.game.load_with(item, options)
    }

    /// As [`Export::encode`].
    pub fn encode(&self, export: &Export, player: &Player, path: &Path) -> Result<Encoded> {
        let (encoded, pixels) = export.encode_counting(player, path);
        // Each pixel is drawn, and then packed.
        self.spend(2 * pixels);
        encoded
    }

    pub fn spend(&self, pixels: u64) {
        let mut tally = self.tally();
        tally.spent = tally.spent.saturating_add(pixels);
        tally.largest = tally.largest.max(pixels);
    }

    fn is_used_up(&self) -> bool {
        let mut tally = self.tally();
        let loading = self.game.options().access().journal.work();
        let counted = loading.saturating_add(tally.spent - tally.largest);
        if counted > tally.allowed && !tally.is_used_up {
            let earned = self.stored_bytes().saturating_mul(FOR_EACH_BYTE);
            tally.allowed = earned.saturating_add(FOR_ANY_INPUT);
            tally.is_used_up = counted > tally.allowed;
        }
        tally.is_used_up
    }

    /// An archive counts as it is stored, so packing earns nothing but a bounded credit for cities.
    fn stored_bytes(&self) -> u64 {
        let size = |path: &Path| path.metadata().map_or(0, |file| file.len());
        let on_disk: u64 = self.game.files_read().iter().map(|path| size(path)).sum();
        let stored = on_disk + self.piped_bytes;
        let credited = self.game.options().access().journal.credited_bytes();
        stored + credited.min(CREDIT_FOR_ANY_INPUT + stored * CREDIT_FOR_EACH_BYTE)
    }

    fn tally(&self) -> MutexGuard<'_, Tally> {
        self.tally.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
