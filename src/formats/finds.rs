//! What a search has come across, and which of it is meant.

use std::path::PathBuf;

use super::Format;
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::source::{Closed, Folder, Node};
use crate::text::{counted, some_of};

const WHAT_IS_READ: &str = "retrocel reads Castlevania (DS), Disgaea PC, Alfred Pelrock and SimCity 2000: \
    give it a ROM, an install folder, an archive of either, or one of their sprite files";
const OWN_ART_IS_READ: &str = match cfg!(feature = "aseprite") {
    true => "; for your own art, an Aseprite file or a sheet's JSON",
    false => "",
};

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
    OwnArt,
    /// A file that is known and not read, and that often lies beside files which are: a patch, say.
    Unread,
    /// The search stopped at a limit before it had seen everything.
    Unfinished,
    /// Something that could not be read, or only looks like a file that is not.
    Failure,
}

/// Where a find lies. No file stays open, since a system may allow as few as 256.
pub(super) enum Place {
    File(Closed),
    Folder(Folder),
}

impl Place {
    pub fn name(&self) -> &str {
        match self {
            Self::File(file) => file.name(),
            Self::Folder(folder) => folder.name(),
        }
    }

    pub fn open(self) -> Result<Node> {
        match self {
            Self::File(file) => file.open().map(Node::File),
            Self::Folder(folder) => Ok(Node::Folder(folder)),
        }
    }
}

/// Something that a format has recognised.
pub(super) struct Candidate {
    pub format: &'static dyn Format,
    pub place: Place,
    pub rank: Rank,
    /// How many archives lie around it.
    pub depth: usize,
    /// The outermost of those, if it is on a disk.
    pub archive: Option<PathBuf>,
}

impl Candidate {
    /// Returns its rank, and then a number that is lower for the better place. An archive beside a
    /// game is an old copy, but one beside a lone file is the download.
    fn standing(&self) -> (Rank, usize) {
        match self.rank {
            Rank::Game => (self.rank, self.depth),
            _ => (self.rank, usize::from(self.depth == 0)),
        }
    }
}

#[derive(Default)]
pub(super) struct Finds {
    candidates: Vec<Candidate>,
    /// The first of the best rank.
    refusal: Option<(Rank, Error)>,
    /// Why the search did not see everything.
    shortfall: Option<Error>,
    /// Why each archive that may hold more was not searched.
    unread_archives: Vec<Error>,
    /// Whether some folders lay too deep to be searched.
    pub has_deeper_folders: bool,
}

/// What a search comes to.
pub(super) struct Chosen {
    /// One game or file, or several loose files of one game.
    pub candidates: Vec<Candidate>,
    pub warnings: Vec<Warning>,
}

impl Finds {
    pub(super) fn is_empty(&self) -> bool {
        self.candidates.is_empty() && self.refusal.is_none()
    }

    pub(super) fn has_several(&self) -> bool {
        self.candidates.len() > 1
    }

    /// Whether there is a whole game inside no more archives than this.
    pub(super) fn has_game_within(&self, archives: usize) -> bool {
        (self.candidates.iter()).any(|it| it.standing() <= (Rank::Game, archives))
    }

    pub(super) fn add(&mut self, candidate: Candidate) {
        self.candidates.push(candidate);
    }

    pub(super) fn refuse(&mut self, rank: Rank, error: Error) {
        if self.refusal.as_ref().is_none_or(|(best, _)| rank < *best) {
            self.refusal = Some((rank, error));
        }
    }

    /// Records why some files were not looked at.
    pub(super) fn fall_short(&mut self, error: Error) {
        self.refuse(Rank::Unfinished, error.clone());
        self.shortfall.get_or_insert(error);
    }

    pub(super) fn pass_over_archive(&mut self, rank: Rank, error: Error) {
        self.refuse(rank, error.clone());
        self.unread_archives.push(error);
    }

    /// Keeps an error, to be told if nothing better turns up.
    pub(super) fn note<T>(&mut self, outcome: Result<T>) -> Option<T> {
        outcome
            .map_err(|error| self.refuse(Rank::Failure, error))
            .ok()
    }

    /// Returns those that have an equal claim to be opened, by name.
    #[cfg(feature = "viewer-core")]
    pub(super) fn equals(mut self) -> Vec<Candidate> {
        let best = self.candidates.iter().map(Candidate::standing).min();
        self.candidates.retain(|it| Some(it.standing()) == best);
        self.candidates
            .sort_by(|a, b| a.place.name().cmp(b.place.name()));
        self.candidates
    }

    /// With `takes_several`, loose files of one game that stand equal are chosen together.
    pub(super) fn conclude(mut self, takes_several: bool) -> Result<Chosen> {
        let standing = self.candidates.iter().map(Candidate::standing).min();
        let standing = match (standing, self.refusal) {
            (Some(best), None) => best,
            (Some(best), Some((rank, _))) if best.0 < rank => best,
            (_, Some((_, error))) => return Err(error),
            (None, None) => return Err(nothing_found(self.has_deeper_folders)),
        };
        self.candidates
            .sort_by(|a, b| a.place.name().cmp(b.place.name()));
        let (mut best, mut others): (Vec<_>, Vec<_>) =
            (self.candidates.into_iter()).partition(|it| it.standing() == standing);
        let (game, is_loose) = (best[0].format.name(), standing.0 != Rank::Game);
        let is_of_game = |candidate: &Candidate| candidate.format.name() == game;
        others.retain(|other| is_loose && is_of_game(other));
        // A whole game lacks nothing, but more loose files may lie where the search did not look.
        let unseen = self.shortfall.into_iter().chain(self.unread_archives);
        let mut warnings = Vec::from_iter(unseen.filter(|_| is_loose).map(Warning::skipped));
        if is_loose && best.len() > 1 && self.has_deeper_folders {
            warnings.push(Warning::skipped("its deepest folders were not searched"));
        }
        match &best[..] {
            [only] => warnings.extend(passed_over(only, &others)),
            _ if takes_several && is_loose && best.iter().all(is_of_game) => best.extend(others),
            _ => return Err(ambiguous(&best)),
        }
        Ok(Chosen {
            candidates: best,
            warnings,
        })
    }
}

fn nothing_found(has_deeper_folders: bool) -> Error {
    let problem = match has_deeper_folders {
        true => "no game data was recognized here, and its deepest folders were not searched",
        false => "no game data was recognized here",
    };
    Error::new(ErrorKind::Unrecognized, problem)
        .remedy(format_args!("{WHAT_IS_READ}{OWN_ART_IS_READ}"))
}

fn passed_over(chosen: &Candidate, others: &[Candidate]) -> Option<Warning> {
    (!others.is_empty()).then(|| {
        Warning::skipped(format_args!(
            "only {} is opened, and not {} of that game: {}; give the path of the one you want",
            chosen.place.name(),
            counted(others.len(), "other file"),
            some_of(others.iter().map(|other| other.place.name())),
        ))
    })
}

fn ambiguous(equals: &[Candidate]) -> Error {
    let what = match equals[0].rank {
        Rank::Game => "games",
        _ => "files of games",
    };
    let describe = |it: &Candidate| format!("{} in {}", it.format.name(), it.place.name());
    let descriptions: Vec<_> = equals.iter().map(describe).collect();
    let names = some_of(descriptions.iter().map(String::as_str));
    let problem = format_args!("this holds {} {what}: {names}", equals.len());
    Error::new(ErrorKind::Argument, problem).remedy("give the path of the one you want")
}
