//! Collects what a search finds, and chooses which of it the user meant.

use std::path::PathBuf;

use super::Format;
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::source::{ClosedFile, Folder, Node};
use crate::text::{abbreviated_list, counted};

const WHAT_IS_READ: &str = "retrocel reads Castlevania (DS), Disgaea PC, Alfred Pelrock and SimCity 2000: \
    give it a ROM, an install folder, an archive of either, or one of their sprite files";
const OWN_ART_IS_READ: &str = match cfg!(feature = "aseprite") {
    true => "; for your own art, an Aseprite file or a sheet's JSON",
    false => "",
};

/// How good a finding is, with the best first. A match by shape never outranks a signature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// A whole game.
    Game,
    /// The folder of an unsupported game, whose files could be mistaken for supported ones.
    OtherGame,
    /// A supported file that is recognised by its signature.
    Signature,
    /// An unsupported file that is recognised by its signature.
    OtherFile,
    /// A supported file that is recognised only by its shape.
    Shape,
    /// A file that a user saved from a game, such as a city.
    Saved,
    /// Art that belongs to no game.
    OwnArt,
    /// A recognised but unsupported file that often lies beside supported ones, such as a patch.
    Unsupported,
    /// The search stopped at a limit before it had seen everything.
    Unfinished,
    /// Something that could not be read, or that merely resembles an unsupported file.
    Failure,
}

/// Where a candidate is. Files are kept closed, since a system may allow as few as 256 open files.
pub(super) enum Location {
    File(ClosedFile),
    Folder(Folder),
}

impl Location {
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

/// A file or folder that a format has recognised.
pub(super) struct Candidate {
    pub format: &'static dyn Format,
    pub location: Location,
    pub rank: Rank,
    /// How many nested archives contain the candidate.
    pub depth: usize,
    /// The path of the outermost of those archives, if it is on a disk.
    pub archive: Option<PathBuf>,
}

impl Candidate {
    /// Returns the candidate's sort key, where lower is better: its rank, and then its location.
    ///
    /// An archive beside a whole game is taken for an old copy, but an archive beside a lone file
    /// is taken for the download.
    fn priority(&self) -> (Rank, usize) {
        match self.rank {
            Rank::Game => (self.rank, self.depth),
            _ => (self.rank, usize::from(self.depth == 0)),
        }
    }
}

/// The candidates and the errors that a search has found so far.
#[derive(Default)]
pub(super) struct Findings {
    candidates: Vec<Candidate>,
    /// The first error of the best rank.
    rejection: Option<(Rank, Error)>,
    /// The first reason why the search did not see everything.
    incomplete: Option<Error>,
    /// For each archive that was not searched and may hold more, the reason why.
    unread_archives: Vec<Error>,
    /// Whether some folders lay too deep to be searched.
    pub has_deeper_folders: bool,
}

/// The outcome of a search.
pub(super) struct Chosen {
    /// One game or file, or several loose files of one game.
    pub candidates: Vec<Candidate>,
    pub warnings: Vec<Warning>,
}

impl Findings {
    pub(super) fn is_empty(&self) -> bool {
        self.candidates.is_empty() && self.rejection.is_none()
    }

    pub(super) fn has_several(&self) -> bool {
        self.candidates.len() > 1
    }

    /// Returns whether a whole game was found inside at most this many nested archives.
    pub(super) fn has_game_within(&self, archives: usize) -> bool {
        (self.candidates.iter()).any(|it| it.priority() <= (Rank::Game, archives))
    }

    pub(super) fn add(&mut self, candidate: Candidate) {
        self.candidates.push(candidate);
    }

    pub(super) fn reject(&mut self, rank: Rank, error: Error) {
        if self.rejection.as_ref().is_none_or(|(best, _)| rank < *best) {
            self.rejection = Some((rank, error));
        }
    }

    /// Records why some files were not searched.
    pub(super) fn mark_incomplete(&mut self, error: Error) {
        self.reject(Rank::Unfinished, error.clone());
        self.incomplete.get_or_insert(error);
    }

    pub(super) fn skip_archive(&mut self, rank: Rank, error: Error) {
        self.reject(rank, error.clone());
        self.unread_archives.push(error);
    }

    /// Returns the value, or records the error to be reported if nothing better is found.
    pub(super) fn ok_or_record<T>(&mut self, outcome: Result<T>) -> Option<T> {
        outcome
            .map_err(|error| self.reject(Rank::Failure, error))
            .ok()
    }

    /// Returns the candidates that tie for the best priority, sorted by name.
    #[cfg(feature = "viewer-core")]
    pub(super) fn into_best(mut self) -> Vec<Candidate> {
        let best = self.candidates.iter().map(Candidate::priority).min();
        self.candidates.retain(|it| Some(it.priority()) == best);
        self.candidates
            .sort_by(|a, b| a.location.name().cmp(b.location.name()));
        self.candidates
    }

    /// Chooses the best candidate, or fails if there is none, an error outranks it, or several tie.
    /// If `takes_several` is set, tied loose files of one game are chosen together.
    pub(super) fn choose(mut self, takes_several: bool) -> Result<Chosen> {
        let priority = self.candidates.iter().map(Candidate::priority).min();
        let priority = match (priority, self.rejection) {
            (Some(best), None) => best,
            (Some(best), Some((rank, _))) if best.0 < rank => best,
            (_, Some((_, error))) => return Err(error),
            (None, None) => return Err(nothing_found(self.has_deeper_folders)),
        };
        self.candidates
            .sort_by(|a, b| a.location.name().cmp(b.location.name()));
        let (mut best, mut others): (Vec<_>, Vec<_>) =
            (self.candidates.into_iter()).partition(|it| it.priority() == priority);
        let (game, is_loose) = (best[0].format.name(), priority.0 != Rank::Game);
        let is_of_game = |candidate: &Candidate| candidate.format.name() == game;
        others.retain(|other| is_loose && is_of_game(other));
        // A whole game is complete, but more loose files may lie where the search did not look.
        let unseen = self.incomplete.into_iter().chain(self.unread_archives);
        let mut warnings = Vec::from_iter(unseen.filter(|_| is_loose).map(Warning::skipped));
        if is_loose && best.len() > 1 && self.has_deeper_folders {
            warnings.push(Warning::skipped("its deepest folders were not searched"));
        }
        match &best[..] {
            [only] => warnings.extend(unopened_files_warning(only, &others)),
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

fn unopened_files_warning(chosen: &Candidate, others: &[Candidate]) -> Option<Warning> {
    (!others.is_empty()).then(|| {
        Warning::skipped(format_args!(
            "only {} is opened, and not {} of that game: {}; give the path of the one you want",
            chosen.location.name(),
            counted(others.len(), "other file"),
            abbreviated_list(others.iter().map(|other| other.location.name())),
        ))
    })
}

fn ambiguous(tied: &[Candidate]) -> Error {
    let what = match tied[0].rank {
        Rank::Game => "games",
        _ => "files of games",
    };
    let describe = |it: &Candidate| format!("{} in {}", it.format.name(), it.location.name());
    let descriptions: Vec<_> = tied.iter().map(describe).collect();
    let names = abbreviated_list(descriptions.iter().map(String::as_str));
    let problem = format_args!("this holds {} {what}: {names}", tied.len());
    Error::new(ErrorKind::Argument, problem).remedy("give the path of the one you want")
}
