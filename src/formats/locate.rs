//! Finds the game in whatever the user pointed at: a file, an archive, or a folder some way above it.

use std::collections::{HashSet, VecDeque};
use std::path::PathBuf;

use super::finds::{Candidate, Finds, Rank};
use super::{Catalog, FORMATS, Format, Verdict};
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::source::{Allowance, Folder, Located, Node, archive};

/// How many folders down a game is looked for. One that holds only another does not count.
const SEARCH_DEPTH: u32 = 3;
/// How many files and folders are looked at, so that a home folder gets a prompt answer.
const SEARCH_ENTRIES: usize = 10_000;

pub(crate) fn open(node: Node, options: &Options) -> Result<Box<dyn Catalog>> {
    let Candidate { format, node, .. } = find(node, FORMATS, options)?;
    match &node {
        Node::File(file) => format.open_file(file, options),
        Node::Folder(folder) => format.open_folder(folder.clone(), options),
    }
    .map_err(|error| error.in_file(node.name()))
}

/// For a file that was given beside the game: what an archive holds of `format`, or else the file.
pub(super) fn unwrapped(
    node: Node,
    format: &'static dyn Format,
    options: &Options,
) -> Result<Node> {
    match &node {
        Node::File(file) if archive::is_signed(file)? || archive::is_program(file)? => {
            Ok(find(node, &[format], options)?.node)
        }
        _ => Ok(node),
    }
}

fn find(node: Node, formats: &[&'static dyn Format], options: &Options) -> Result<Candidate> {
    let (name, journal) = (node.name().to_owned(), options.access().journal);
    let mut search = Search {
        formats,
        options,
        entries_left: SEARCH_ENTRIES,
        unpacked: Allowance::new(&options.limits),
        archives: Vec::new(),
        finds: Finds::default(),
    };
    let found = journal.overlooking(|| {
        search.look_at(node)?;
        search.finds.conclude()
    });
    let found = found.map_err(|error| error.in_file(name))?;
    found.archive.iter().for_each(|path| journal.note(path));
    Ok(found)
}

struct Search<'a> {
    formats: &'a [&'static dyn Format],
    options: &'a Options,
    /// What may still be spent, inside archives too.
    entries_left: usize,
    unpacked: Allowance,
    /// Those that the search is inside, outermost first, with their paths if they are on a disk.
    archives: Vec<Option<PathBuf>>,
    finds: Finds,
}

impl Search<'_> {
    fn look_at(&mut self, node: Node) -> Result<()> {
        match node {
            Node::Folder(folder) => self.walk(folder),
            Node::File(file) if file.len() == 0 => {
                return Err(Error::new(ErrorKind::Truncated, "the file is empty")
                    .remedy("copy it from the game again"));
            }
            Node::File(file) => {
                let judged = self.judge_file(&file, None);
                if self.finds.is_empty() {
                    self.enter(&file);
                }
                self.finds.note(judged);
            }
        }
        Ok(())
    }

    /// Goes level by level, and not into a folder that is itself a game. No file stays open but
    /// the best so far, since a system may allow as few as 256.
    fn walk(&mut self, root: Folder) {
        let (mut visited, mut archives) = (HashSet::new(), Vec::new());
        let mut queue = VecDeque::from([(root, 0)]);
        while let Some((folder, depth)) = queue.pop_front().filter(|_| self.take_entry()) {
            if folder
                .identity()
                .is_some_and(|identity| !visited.insert(identity))
            {
                continue;
            }
            let owner = self.judge_folder(&folder);
            for (_, unopened) in folder.named_files() {
                if !self.take_entry() {
                    break;
                }
                let judged = unopened
                    .open()
                    .and_then(|file| self.judge_file(&Located::inside(&folder, file), owner));
                if self.finds.note(judged) == Some(Suspicion::Archive) {
                    archives.push((folder.clone(), unopened.clone()));
                }
            }
            let is_passage = folder.named_files().next().is_none() && folder.folders().count() == 1;
            let depth = depth + u32::from(!is_passage);
            if owner.is_none() && depth <= SEARCH_DEPTH {
                queue.extend(folder.folders().map(|child| (child, depth)));
            }
        }
        for (folder, unopened) in archives {
            // Nothing in an archive could come before a game that lies outside it.
            if self.finds.has_game_within(self.archives.len()) || self.entries_left == 0 {
                break;
            }
            if let Some(file) = self.finds.note(unopened.open()) {
                self.enter(&Located::inside(&folder, file));
            }
        }
    }

    fn enter(&mut self, file: &Located) {
        if let Some(Some(folder)) = self.finds.note(archive::open(file, &self.unpacked)) {
            self.archives.push(file.path().map(Into::into));
            self.walk(folder);
            self.archives.pop();
        }
    }

    fn take_entry(&mut self) -> bool {
        self.entries_left = self.entries_left.saturating_sub(1);
        self.entries_left > 0
    }

    fn add(&mut self, rank: Rank, format: &'static dyn Format, node: Node) {
        let archive = self.archives.first().cloned().flatten();
        self.finds.add(
            rank,
            self.archives.len(),
            Candidate {
                format,
                node,
                archive,
            },
        );
    }

    /// Returns the name of a format that has claimed the folder.
    fn judge_folder(&mut self, folder: &Folder) -> Option<&'static str> {
        let mut owner = None;
        for &format in self.formats {
            match self.finds.note(format.recognize_folder(folder)).flatten() {
                None => {}
                Some(Verdict::NearMiss(error)) => self
                    .finds
                    .refuse(Rank::OtherGame, error.in_file(folder.name())),
                Some(_) => {
                    self.add(Rank::Game, format, Node::Folder(folder.clone()));
                    owner = Some(format.name());
                }
            }
        }
        owner
    }

    /// A file in a folder that `owner` has claimed counts only as another game.
    fn judge_file(&mut self, file: &Located, owner: Option<&str>) -> Result<Suspicion> {
        if archive::is_signed(file)? {
            return Ok(Suspicion::Archive);
        }
        let verdict = self.best_verdict(file);
        if !matches!(
            verdict,
            Ok(Some((
                _,
                Verdict::WholeGame | Verdict::Signature | Verdict::Saved
            )))
        ) {
            if let Some(error) = archive::unread_container(file)? {
                self.finds
                    .refuse(Rank::OtherFile, error.in_file(file.name()));
                return Ok(Suspicion::None);
            }
            if archive::is_program(file)? && !matches!(verdict, Ok(Some(_))) {
                self.finds.note(verdict);
                return Ok(Suspicion::Archive);
            }
        }
        let node = Node::File(file.clone());
        match verdict?.filter(|(format, _)| owner != Some(format.name())) {
            None => {}
            Some((_, Verdict::NearMiss(error))) => self
                .finds
                .refuse(Rank::OtherFile, error.in_file(file.name())),
            Some((format, Verdict::WholeGame)) => self.add(Rank::Game, format, node),
            Some((format, Verdict::Signature)) => self.add(Rank::Signature, format, node),
            Some((format, Verdict::Shape)) => self.add(Rank::Shape, format, node),
            Some((format, Verdict::Saved)) => self.add(Rank::Saved, format, node),
        }
        Ok(Suspicion::None)
    }

    /// A signature ends the matter. Failing one, a file's shape counts for more than a near miss.
    fn best_verdict(&self, file: &Located) -> Result<Option<(&'static dyn Format, Verdict)>> {
        let (mut shape, mut near_miss, mut failure) = (None, None, None);
        for &format in self.formats {
            match format.recognize_file(file, self.options) {
                Ok(None) => {}
                Ok(Some(verdict @ Verdict::Shape)) => _ = shape.get_or_insert((format, verdict)),
                Ok(Some(verdict @ Verdict::NearMiss(_))) => {
                    _ = near_miss.get_or_insert((format, verdict))
                }
                Ok(Some(verdict)) => return Ok(Some((format, verdict))),
                Err(error) => _ = failure.get_or_insert(error.in_file(file.name())),
            }
        }
        match (shape.or(near_miss), failure) {
            (None, Some(error)) => Err(error),
            (verdict, _) => Ok(verdict),
        }
    }
}

/// What a file may still hold once it has been judged.
#[derive(PartialEq, Eq)]
enum Suspicion {
    None,
    Archive,
}
