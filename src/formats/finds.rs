//! What a search has come across, and which of it is meant.

use std::cmp::Ordering;
use std::path::PathBuf;

use super::Format;
use crate::error::{Error, ErrorKind, Result};
use crate::source::Node;
use crate::text::some_of;

const WHAT_IS_READ: &str = "retrocel reads Castlevania (DS), Disgaea PC, Alfred Pelrock and SimCity 2000: \
    give it a ROM, an install folder, an archive of either, or one of their sprite files";

/// The best first. A resemblance never outranks a signature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Game,
    /// The folder of a game that is not read, whose files may pass for ours.
    OtherGame,
    Signature,
    /// A file that is known by its signature, and not read.
    OtherFile,
    Shape,
    Saved,
    /// Something that could not be read, or only looks like a file that is not.
    Failure,
}

/// Something that a format has recognised.
pub(super) struct Candidate {
    pub format: &'static dyn Format,
    pub node: Node,
    /// The archive on a disk that it lies in.
    pub archive: Option<PathBuf>,
}

#[derive(Default)]
pub(super) struct Finds {
    best: Option<Best>,
    /// The first of the best rank.
    refusal: Option<(Rank, Error)>,
}

struct Best {
    /// Its rank, and then a number that is lower for the better place.
    standing: (Rank, usize),
    first: Candidate,
    /// It, and all that stand as well.
    descriptions: Vec<String>,
}

impl Finds {
    pub(super) fn is_empty(&self) -> bool {
        self.best.is_none() && self.refusal.is_none()
    }

    /// Whether there is a whole game inside no more archives than this.
    pub(super) fn has_game_within(&self, archives: usize) -> bool {
        (self.best.as_ref()).is_some_and(|best| best.standing <= (Rank::Game, archives))
    }

    /// `archives` is how many lie around it.
    pub(super) fn add(&mut self, rank: Rank, archives: usize, candidate: Candidate) {
        // An archive beside a game is an old copy, but one beside a lone file is the download.
        let place = if rank == Rank::Game {
            archives
        } else {
            usize::from(archives == 0)
        };
        let description = format!("{} in {}", candidate.format.name(), candidate.node.name());
        match (self.best.as_mut()).map(|best| (best.standing.cmp(&(rank, place)), best)) {
            Some((Ordering::Less, _)) => {}
            Some((Ordering::Equal, best)) => best.descriptions.push(description),
            _ => {
                self.best = Some(Best {
                    standing: (rank, place),
                    first: candidate,
                    descriptions: vec![description],
                });
            }
        }
    }

    pub(super) fn refuse(&mut self, rank: Rank, error: Error) {
        if self.refusal.as_ref().is_none_or(|(best, _)| rank < *best) {
            self.refusal = Some((rank, error));
        }
    }

    /// Keeps an error, to be told if nothing better turns up.
    pub(super) fn note<T>(&mut self, outcome: Result<T>) -> Option<T> {
        outcome
            .map_err(|error| self.refuse(Rank::Failure, error))
            .ok()
    }

    pub(super) fn conclude(self) -> Result<Candidate> {
        match (self.best, self.refusal) {
            (Some(best), refusal)
                if refusal
                    .as_ref()
                    .is_none_or(|(rank, _)| best.standing.0 < *rank) =>
            {
                best.only()
            }
            (_, Some((_, error))) => Err(error),
            _ => Err(
                Error::new(ErrorKind::Unrecognized, "no game data was recognized here")
                    .remedy(WHAT_IS_READ),
            ),
        }
    }
}

impl Best {
    fn only(self) -> Result<Candidate> {
        let count = self.descriptions.len();
        if count == 1 {
            return Ok(self.first);
        }
        let what = if self.standing.0 == Rank::Game {
            "games"
        } else {
            "files of games"
        };
        let names = some_of(self.descriptions.iter().map(String::as_str));
        Err(Error::new(
            ErrorKind::Argument,
            format_args!("this holds {count} {what}: {names}"),
        )
        .remedy("give the path of the one you want"))
    }
}
