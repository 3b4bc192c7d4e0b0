//! Finds the game in whatever the user pointed at: a file, a zip, or a folder some way above it.

use std::collections::{HashSet, VecDeque};

use super::{Catalog, FORMATS, Format, Verdict};
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::source::{Allowance, Folder, Located, Node, Source, open_zip};
use crate::text::some_of;

/// How many folders down a game is looked for. One that holds only another does not count.
const SEARCH_DEPTH: u32 = 3;
/// How many files and folders are looked at, so that a home folder gets a prompt answer.
const SEARCH_ENTRIES: usize = 10_000;

const WHAT_IS_READ: &str = "retrocel reads Castlevania (DS), Disgaea PC, Alfred Pelrock and SimCity 2000: \
    give it a ROM, an install folder, a zip of either, or one of their sprite files";

pub(crate) fn open(node: Node, options: &Options) -> Result<Box<dyn Catalog>> {
    let name = node.name().to_owned();
    let mut effort = Effort {
        entries_left: SEARCH_ENTRIES,
        inflated: Allowance::new(&options.limits),
    };
    let Candidate { format, node } =
        locate(node, options, &mut effort).map_err(|error| error.in_file(name))?;
    let name = node.name().to_owned();
    match node {
        Node::File(file) => format.open_file(&file, options),
        Node::Folder(folder) => format.open_folder(folder, options),
    }
    .map_err(|error| error.in_file(name))
}

/// Something that a format has recognised.
struct Candidate {
    format: &'static dyn Format,
    node: Node,
}

/// What one search may still spend, inside zips too.
struct Effort {
    entries_left: usize,
    inflated: Allowance,
}

fn locate(node: Node, options: &Options, effort: &mut Effort) -> Result<Candidate> {
    let mut search = Search {
        options,
        effort,
        finds: Finds::default(),
    };
    match node {
        Node::Folder(folder) => search.walk(folder),
        Node::File(file) => {
            search.judge_file(&file, None)?;
            if file.len() == 0 {
                return Err(Error::new(ErrorKind::Truncated, "the file is empty")
                    .remedy("copy it from the game again"));
            }
        }
    }
    search.conclude()
}

#[derive(Default)]
struct Finds {
    games: Vec<Candidate>,
    loose_files: Vec<Candidate>,
    saved_files: Vec<Candidate>,
    zips: Vec<Source>,
    /// The first near miss.
    near_miss: Option<Error>,
    /// The first thing that could not be read.
    failure: Option<Error>,
}

struct Search<'a> {
    options: &'a Options,
    effort: &'a mut Effort,
    finds: Finds,
}

impl Search<'_> {
    /// Goes level by level, and not into a folder that is itself a game.
    fn walk(&mut self, root: Folder) {
        let mut visited = HashSet::new();
        let mut queue = VecDeque::from([(root, 0)]);
        while let Some((folder, depth)) = queue.pop_front() {
            if !self.take_entry() {
                return;
            }
            if folder
                .identity()
                .is_some_and(|identity| !visited.insert(identity))
            {
                continue;
            }
            let owner = self.judge_folder(&folder);
            for file in folder.files() {
                if !self.take_entry() {
                    return;
                }
                let file = file.map(|file| Located::inside(&folder, file));
                if let Err(error) = file.and_then(|file| self.judge_file(&file, owner)) {
                    self.finds.failure.get_or_insert(error);
                }
            }
            let is_passage = folder.files().next().is_none() && folder.folders().count() == 1;
            let depth = depth + u32::from(!is_passage);
            if owner.is_none() && depth <= SEARCH_DEPTH {
                queue.extend(folder.folders().map(|child| (child, depth)));
            }
        }
    }

    fn take_entry(&mut self) -> bool {
        self.effort.entries_left = self.effort.entries_left.saturating_sub(1);
        self.effort.entries_left > 0
    }

    /// Returns the position of a format that has claimed the folder.
    fn judge_folder(&mut self, folder: &Folder) -> Option<usize> {
        let mut owner = None;
        for (position, &format) in FORMATS.iter().enumerate() {
            match format.recognize_folder(folder) {
                Ok(None) => {}
                Ok(Some(Verdict::NearMiss(error))) => self.note_near_miss(error, folder.name()),
                Ok(Some(_)) => {
                    self.finds.games.push(Candidate {
                        format,
                        node: Node::Folder(folder.clone()),
                    });
                    owner = Some(position);
                }
                Err(error) => _ = self.finds.failure.get_or_insert(error),
            }
        }
        owner
    }

    /// A file in a folder that `owner` has claimed counts only as another game.
    fn judge_file(&mut self, file: &Located, owner: Option<usize>) -> Result<()> {
        let head = file.peek(0, 8)?;
        if head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06") {
            self.finds.zips.push(Source::clone(file));
            return Ok(());
        }
        if let Some(error) = other_archive(&head) {
            self.note_near_miss(error, file.name());
            return Ok(());
        }
        let Some((position, verdict)) = self.best_verdict(file)? else {
            return Ok(());
        };
        let candidate = Candidate {
            format: FORMATS[position],
            node: Node::File(file.clone()),
        };
        match verdict {
            _ if owner == Some(position) => {}
            Verdict::WholeGame => self.finds.games.push(candidate),
            Verdict::NearMiss(error) => self.note_near_miss(error, file.name()),
            Verdict::Saved => self.finds.saved_files.push(candidate),
            Verdict::Signature | Verdict::Shape => self.finds.loose_files.push(candidate),
        }
        Ok(())
    }

    /// A signature ends the matter. Failing one, a file's shape counts for more than a near miss.
    fn best_verdict(&self, file: &Located) -> Result<Option<(usize, Verdict)>> {
        let (mut shape, mut near_miss, mut failure) = (None, None, None);
        for (position, format) in FORMATS.iter().enumerate() {
            match format.recognize_file(file, self.options) {
                Ok(None) => {}
                Ok(Some(verdict @ Verdict::Shape)) => _ = shape.get_or_insert((position, verdict)),
                Ok(Some(verdict @ Verdict::NearMiss(_))) => {
                    _ = near_miss.get_or_insert((position, verdict))
                }
                Ok(Some(verdict)) => return Ok(Some((position, verdict))),
                Err(error) => _ = failure.get_or_insert(error),
            }
        }
        match (shape.or(near_miss), failure) {
            (None, Some(error)) => Err(error),
            (verdict, _) => Ok(verdict),
        }
    }

    fn note_near_miss(&mut self, error: Error, name: &str) {
        self.finds.near_miss.get_or_insert(error.in_file(name));
    }

    /// Whole games come first, then what zips hold, then a lone file of a game.
    fn conclude(self) -> Result<Candidate> {
        let Finds {
            mut games,
            loose_files,
            saved_files,
            zips,
            mut near_miss,
            mut failure,
        } = self.finds;
        let zips = if games.is_empty() { zips } else { Vec::new() };
        for zip in &zips {
            let inside = open_zip(zip, &self.effort.inflated)
                .and_then(|folder| locate(Node::Folder(folder), self.options, self.effort));
            match inside.map_err(|error| error.in_file(zip.name())) {
                Ok(candidate) => games.push(candidate),
                Err(error) if error.kind() == ErrorKind::Unsupported => {
                    _ = near_miss.get_or_insert(error)
                }
                Err(error) if error.kind() == ErrorKind::Unrecognized => {}
                Err(error) => _ = failure.get_or_insert(error),
            }
            if self.effort.entries_left == 0 {
                break;
            }
        }
        if let Some(game) = only(games, "games")? {
            return Ok(game);
        }
        let loose_files = if loose_files.is_empty() {
            saved_files
        } else {
            loose_files
        };
        // Files in the folder of a near miss may pass for ours, but the near miss explains more.
        match (near_miss, only(loose_files, "files of games")) {
            (Some(error), _) | (None, Err(error)) => Err(error),
            (None, Ok(Some(file))) => Ok(file),
            (None, Ok(None)) => Err(failure.unwrap_or_else(|| {
                Error::new(ErrorKind::Unrecognized, "no game data was recognized here")
                    .remedy(WHAT_IS_READ)
            })),
        }
    }
}

fn only(mut candidates: Vec<Candidate>, what: &str) -> Result<Option<Candidate>> {
    if candidates.len() <= 1 {
        return Ok(candidates.pop());
    }
    let describe = |found: &Candidate| format!("{} in {}", found.format.name(), found.node.name());
    let described: Vec<_> = candidates.iter().map(describe).collect();
    let names = some_of(described.iter().map(String::as_str));
    Err(Error::new(
        ErrorKind::Argument,
        format_args!("this holds {} {what}: {names}", candidates.len()),
    )
    .remedy("give the path of the one you want"))
}

fn other_archive(head: &[u8]) -> Option<Error> {
    const KINDS: [(&[u8], &str); 4] = [
        (b"7z\xBC\xAF\x27\x1C", "a 7z"),
        (b"Rar!\x1A\x07", "a RAR"),
        (b"\x1F\x8B\x08", "a gzip"),
        (b"\xFD7zXZ\0", "an xz"),
    ];
    let (_, kind) = KINDS
        .iter()
        .find(|(signature, _)| head.starts_with(signature))?;
    let problem = format_args!("this is {kind} archive, and only zip is read");
    Some(Error::new(ErrorKind::Unsupported, problem).remedy("unpack it first"))
}
