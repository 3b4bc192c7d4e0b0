//! Finds the game in whatever the user pointed at: a file, an archive, or a folder some way above it.

use std::collections::{HashMap, HashSet, VecDeque};
use std::path::PathBuf;

use super::collection::Collection;
use super::finds::{Candidate, Finds, Place, Rank};
use super::{Catalog, FORMATS, Format, Verdict, patches};
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::source::{Allowance, Folder, Located, Node, Unopened, archive};

/// How many folders down a game is looked for. One that holds only another does not count.
const SEARCH_DEPTH: u32 = 3;
/// How many files and folders are looked at, so that a home folder gets a prompt answer.
const SEARCH_ENTRIES: usize = 10_000;

pub(crate) fn open(node: Node, options: &Options) -> Result<Box<dyn Catalog>> {
    let root = node.name().to_owned();
    let found = find(node, FORMATS, true, options)?;
    let format = found[0].format;
    let mut places: Vec<_> = found.into_iter().map(|it| it.place).collect();
    if places.len() > 1 {
        let files = places.into_iter().filter_map(|place| match place {
            Place::File(file) => Some(file),
            Place::Folder(_) => None,
        });
        return Ok(Box::new(Collection::open(
            format,
            &root,
            files.collect(),
            options,
        )?));
    }
    let node = places.remove(0).open()?;
    match &node {
        Node::File(file) => format.open_file(file, options),
        Node::Folder(folder) => format.open_folder(folder.clone(), options),
    }
    .map_err(|error| error.in_file(node.name()))
}

/// Returns each game in an input that holds several, with its format's name.
#[cfg(feature = "viewer-core")]
pub(crate) fn rivals(input: &crate::Input, options: &Options) -> Vec<(&'static str, crate::Input)> {
    let mut search = Search::new(FORMATS, options);
    let searched = (input.open(&options.access())).and_then(|node| search.look_at(node));
    let found = searched.map(|()| search.finds.equals()).unwrap_or_default();
    let opened = |it: Candidate| Some((it.format.name(), crate::Input::of(it.place.open().ok()?)));
    found.into_iter().filter_map(opened).collect()
}

/// For a file that was given beside the game: what an archive holds of `format`, or else the file.
pub(super) fn unwrapped(
    node: Node,
    format: &'static dyn Format,
    options: &Options,
) -> Result<Node> {
    match &node {
        Node::File(file) if archive::is_signed(file)? || archive::is_program(file)? => {
            find(node, &[format], false, options)?
                .remove(0)
                .place
                .open()
        }
        _ => Ok(node),
    }
}

/// Returns one find, or with `takes_several` perhaps several loose files of one game.
fn find(
    node: Node,
    formats: &[&'static dyn Format],
    takes_several: bool,
    options: &Options,
) -> Result<Vec<Candidate>> {
    let (name, journal) = (node.name().to_owned(), options.access().journal);
    let mut search = Search::new(formats, options);
    let chosen = journal.without_recording(|| {
        search.look_at(node)?;
        search.finds.conclude(takes_several)
    });
    let chosen = chosen.map_err(|error| error.in_file(&name))?;
    let found = chosen.candidates;
    let archives = found.iter().filter_map(|it| it.archive.as_ref());
    archives.for_each(|path| journal.note(path));
    let holds_a_find = |archive: &str| found.iter().any(|it| it.place.name().starts_with(archive));
    journal.keep_warnings_within(&name, holds_a_find);
    for warning in chosen.warnings {
        journal.warn(&name, warning);
    }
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

impl<'a> Search<'a> {
    fn new(formats: &'a [&'static dyn Format], options: &'a Options) -> Self {
        Self {
            formats,
            options,
            entries_left: SEARCH_ENTRIES,
            unpacked: Allowance::new(&options.limits),
            archives: Vec::new(),
            finds: Finds::default(),
        }
    }

    fn look_at(&mut self, node: Node) -> Result<()> {
        match node {
            Node::Folder(folder) => self.walk(folder),
            Node::File(file) if file.len() == 0 => {
                return Err(Error::new(ErrorKind::Truncated, "the file is empty")
                    .remedy("save or copy it again"));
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

    fn walk(&mut self, root: Folder) {
        let (name, mut archives) = (root.name().to_owned(), Vec::new());
        let (files, owners) = self.list(root);
        let glanced = archive::glance_at_each(&files, &mut |folder, unopened| {
            let owner = owners.get(folder.name()).copied();
            let judged = unopened
                .open()
                .and_then(|file| self.judge_file(&Located::inside(folder, file), owner));
            match judged {
                Ok(Suspicion::Archive) => archives.push((folder.clone(), unopened.clone())),
                // Why a file is not what it might have been interests only a user who pointed at it.
                Err(error) if error.kind() == ErrorKind::Unrecognized => {}
                other => _ = self.finds.note(other),
            }
        });
        if let Err(error) = glanced {
            self.finds.fall_short(error.in_file(&name));
        }
        for (folder, unopened) in archives {
            // Nothing in an archive could come before a game that lies outside it.
            if self.finds.has_game_within(self.archives.len()) || self.entries_left == 0 {
                break;
            }
            if let Some(file) = self.finds.note(unopened.open()) {
                self.enter(&Located::inside(&folder, file.clone()));
                if self.finds.has_several() {
                    file.close_between_reads();
                }
            }
        }
    }

    /// Goes level by level, and not into a folder that is itself a game. Returns the files, and for
    /// each such folder the name of its game.
    fn list(&mut self, root: Folder) -> (Vec<(Folder, Unopened)>, HashMap<String, &'static str>) {
        let (mut visited, mut files, mut owners) = (HashSet::new(), Vec::new(), HashMap::new());
        let mut queue = VecDeque::from([(root, 0)]);
        while let Some((folder, depth)) = queue.pop_front().filter(|_| self.take_entry()) {
            if folder
                .identity()
                .is_some_and(|identity| !visited.insert(identity))
            {
                continue;
            }
            let owner = self.judge_folder(&folder);
            owners.extend(owner.map(|game| (folder.name().to_owned(), game)));
            let own = folder.named_files().take_while(|_| self.take_entry());
            files.extend(own.map(|(_, file)| (folder.clone(), file.clone())));
            let is_passage = folder.named_files().next().is_none() && folder.folders().count() == 1;
            match depth + u32::from(!is_passage) {
                _ if owner.is_some() => {}
                depth @ ..=SEARCH_DEPTH => queue.extend(folder.folders().map(|it| (it, depth))),
                _ => self.finds.has_deeper_folders |= folder.folders().next().is_some(),
            }
        }
        (files, owners)
    }

    fn enter(&mut self, file: &Located) {
        match archive::open(file, &self.unpacked) {
            Ok(None) => {}
            Ok(Some(folder)) => {
                self.archives.push(file.path().map(Into::into));
                self.walk(folder);
                self.archives.pop();
            }
            Err(error) => self.finds.pass_over_archive(Rank::Failure, error),
        }
    }

    fn take_entry(&mut self) -> bool {
        if self.entries_left == 1 {
            let problem = format_args!(
                "the search for a game stopped at its limit of {SEARCH_ENTRIES} files and folders"
            );
            let error = Error::new(ErrorKind::Limit, problem);
            (self.finds).fall_short(error.remedy("give a path that is nearer to the game"));
        }
        self.entries_left = self.entries_left.saturating_sub(1);
        self.entries_left > 0
    }

    fn add(&mut self, rank: Rank, format: &'static dyn Format, place: Place) {
        self.finds.add(Candidate {
            format,
            place,
            rank,
            depth: self.archives.len(),
            archive: self.archives.first().cloned().flatten(),
        });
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
                Some(Verdict::Unread(error)) => self
                    .finds
                    .refuse(Rank::Unread, error.in_file(folder.name())),
                Some(_) => {
                    self.add(Rank::Game, format, Place::Folder(folder.clone()));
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
                Verdict::WholeGame | Verdict::Signature | Verdict::Saved | Verdict::OwnArt
            )))
        ) {
            if let Some(error) = archive::unread_container(file)?.or(archive::split_part(file)?) {
                (self.finds).pass_over_archive(Rank::Unread, error.in_file(file.name()));
                return Ok(Suspicion::None);
            }
            if let Some(error) = patches::patch(file)? {
                self.finds.refuse(Rank::Unread, error.in_file(file.name()));
                return Ok(Suspicion::None);
            }
            if archive::is_program(file)? && !matches!(verdict, Ok(Some(_))) {
                self.finds.note(verdict);
                return Ok(Suspicion::Archive);
            }
        }
        let (format, rank) = match verdict?.filter(|(format, _)| owner != Some(format.name())) {
            None => return Ok(Suspicion::None),
            Some((format, verdict)) => (format, ranked(verdict)),
        };
        match rank {
            Ok(rank) => self.add(rank, format, Place::File(file.closed())),
            Err((rank, error)) => self.finds.refuse(rank, error.in_file(file.name())),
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

/// Returns how a file with this verdict ranks, with the error that names it if it is not read.
fn ranked(verdict: Verdict) -> Result<Rank, (Rank, Error)> {
    match verdict {
        Verdict::WholeGame => Ok(Rank::Game),
        Verdict::Signature => Ok(Rank::Signature),
        Verdict::Shape => Ok(Rank::Shape),
        Verdict::Saved => Ok(Rank::Saved),
        Verdict::OwnArt => Ok(Rank::OwnArt),
        Verdict::NearMiss(error) => Err((Rank::OtherFile, error)),
        Verdict::Unread(error) => Err((Rank::Unread, error)),
    }
}

/// What a file may still hold once it has been judged.
#[derive(PartialEq, Eq)]
enum Suspicion {
    None,
    Archive,
}
