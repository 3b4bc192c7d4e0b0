//! Bounds the total work for all the items of one input.

use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::export::{Encoded, Export};
use crate::{Asset, Error, ErrorKind, Game, Options, Player, Result};

/// The work that any input is allowed. Work is counted in pixels, and a byte that is read or
/// decoded counts as one pixel.
const BASE_WORK: u64 = 1 << 30;
/// The further work allowed for each byte of input. Cities need the most: one of 36 KB is a picture
/// of 11 million pixels, many times over.
const WORK_PER_BYTE: u64 = 1 << 14;
/// Packed cities count at their unpacked size, up to a total of this many bytes plus
/// [`CREDIT_PER_BYTE`] times the size of the archives. That admits some 240 empty cities however
/// well they pack, and any number of real ones.
const BASE_CREDIT: u64 = 8 << 20;
const CREDIT_PER_BYTE: u64 = 64;
/// The work charged for finding an item, since many entries can share one directory.
const LOOKUP_WORK: u64 = 1 << 18;

/// A budget that lets a game's items be processed only while the total work stays in proportion to
/// the size of the game's files.
pub struct WorkBudget<'a> {
    game: &'a Game,
    piped_bytes: u64,
    tally: Mutex<Tally>,
}

#[derive(Default)]
struct Tally {
    spent: u64,
    /// The largest single charge. It is not counted, so that one huge item affects only itself.
    largest: u64,
    /// The allowance when it was last computed. It grows as more of the game's files are read.
    allowed: u64,
    is_used_up: bool,
}

impl<'a> WorkBudget<'a> {
    /// Returns the budget for `game`. `piped_bytes` is the size of any input that is not a file.
    pub fn new(game: &'a Game, piped_bytes: u64) -> Self {
        Self {
            game,
            piped_bytes,
            tally: Mutex::default(),
        }
    }

    /// Loads an item as [`Game::load_with`] does, but fails if the budget is used up.
    pub fn load(&self, item: &str, options: &Options) -> Result<Asset> {
        if self.is_used_up() {
            let problem = format_args!(
                "it was not tried, as the items before it passed the limit of {WORK_PER_BYTE} \
                 pixels of work for each byte of the input"
            );
            return Err(Error::new(ErrorKind::Limit, problem)
                .remedy("render or export it by itself, or unpack the input"));
        }
        self.spend(LOOKUP_WORK);
        self.game.load_with(item, options)
    }

    /// Encodes as [`Export::encode`] does, and charges the work to the budget.
    pub fn encode(&self, export: &Export, player: &Player, path: &Path) -> Result<Encoded> {
        let (encoded, pixels) = export.encode_counting(player, path);
        // Each pixel is drawn and then compressed, so it counts twice.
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
            let earned = self.stored_bytes().saturating_mul(WORK_PER_BYTE);
            tally.allowed = earned.saturating_add(BASE_WORK);
            tally.is_used_up = counted > tally.allowed;
        }
        tally.is_used_up
    }

    /// Returns the size of the input. An archive counts at its stored size, so compression earns
    /// nothing but a bounded credit for cities.
    fn stored_bytes(&self) -> u64 {
        let size = |path: &Path| path.metadata().map_or(0, |file| file.len());
        let on_disk: u64 = self.game.files_read().iter().map(|path| size(path)).sum();
        let stored = on_disk + self.piped_bytes;
        let credited = self.game.options().access().journal.credited_bytes();
        stored + credited.min(BASE_CREDIT + stored * CREDIT_PER_BYTE)
    }

    fn tally(&self) -> MutexGuard<'_, Tally> {
        self.tally.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
