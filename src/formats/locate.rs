//! Finds the game in whatever the user pointed at: a file, an archive, or a folder a few levels
//! above the game.

use std::collections::{HashMap, HashSet, VecDeque};
use std::path::PathBuf;

use super::collection::Collection;
use super::findings::{Candidate, Findings, Location, Rank};
use super::{Catalog, FORMATS, Format, Verdict, patches};
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::source::{ByteBudget, Folder, Located, Node, Unopened, archive};

/// How many levels of folders are searched. A folder that holds only one other folder does not
/// count as a level.
const SEARCH_DEPTH: u32 = 3;
/// The most files and folders that are searched, so that a home folder gets a prompt answer.
const SEARCH_ENTRIES: usize = 10_000;

/// Finds the game in a file or folder, and opens it.
pub(crate) fn open(node: Node, options: &Options) -> Result<Box<dyn Catalog>> {
    let root = node.name().to_owned();
    let found = find(node, FORMATS, true, options)?;
    let format = found[0].format;
    let mut locations: Vec<_> = found.into_iter().map(|it| it.location).collect();
    if locations.len() > 1 {
        let files = locations.into_iter().filter_map(|location| match location {
            Location::File(file) => Some(file),
            Location::Folder(_) => None,
        });
        return Ok(Box::new(Collection::open(
            format,
            &root,
            files.collect(),
            options,
        )?));
    }
    let node = locations.remove(0).open()?;
    match &node {
        Node::File(file) => format.open_file(file, options),
        Node::Folder(folder) => format.open_folder(folder.clone(), options),
    }
    .map_err(|error| error.in_file(node.name()))
}

/// Returns each game in an input that holds several, with its format's name.
#[cfg(feature = "viewer-core")]
pub(crate) fn find_all_games(
    input: &crate::Input,
    options: &Options,
) -> Vec<(&'static str, crate::Input)> {
    let mut search = Search::new(FORMATS, options);
    let searched = (input.open(&options.access())).and_then(|node| search.visit(node));
    let found = searched
        .map(|()| search.findings.into_best())
        .unwrap_or_default();
    let opened =
        |it: Candidate| Some((it.format.name(), crate::Input::of(it.location.open().ok()?)));
    found.into_iter().filter_map(opened).collect()
}

/// Resolves a file that was given beside the game. Returns the file or folder of `format` inside it
/// if it is an archive, and otherwise returns `node` unchanged.
pub(super) fn resolve_archive(
    node: Node,
    format: &'static dyn Format,
    options: &Options,
) -> Result<Node> {
    match &node {
        Node::File(file) if archive::has_signature(file)? || archive::is_program(file)? => {
            find(node, &[format], false, options)?
                .remove(0)
                .location
                .open()
        }
        _ => Ok(node),
    }
}

/// Returns the one best candidate. If `takes_several` is set, it may instead return several loose
/// files of one game.
fn find(
    node: Node,
    formats: &[&'static dyn Format],
    takes_several: bool,
    options: &Options,
) -> Result<Vec<Candidate>> {
    let (name, journal) = (node.name().to_owned(), options.access().journal);
    let mut search = Search::new(formats, options);
    let chosen = journal.without_recording(|| {
        search.visit(node)?;
        search.findings.choose(takes_several)
    });
    let chosen = chosen.map_err(|error| error.in_file(&name))?;
    let found = chosen.candidates;
    let archives = found.iter().filter_map(|it| it.archive.as_ref());
    archives.for_each(|path| journal.note(path));
    let holds_a_candidate = |archive: &str| {
        found
            .iter()
            .any(|it| it.location.name().starts_with(archive))
    };
    journal.keep_warnings_within(&name, holds_a_candidate);
    for warning in chosen.warnings {
        journal.warn(&name, warning);
    }
    Ok(found)
}

struct Search<'a> {
    formats: &'a [&'static dyn Format],
    options: &'a Options,
    /// How many more files and folders may be searched, including those inside archives.
    entries_left: usize,
    unpacked: ByteBudget,
    /// The archives that the search is inside, outermost first. Each has its path if it is on a
    /// disk.
    archives: Vec<Option<PathBuf>>,
    findings: Findings,
}

impl<'a> Search<'a> {
    fn new(formats: &'a [&'static dyn Format], options: &'a Options) -> Self {
        Self {
            formats,
            options,
            entries_left: SEARCH_ENTRIES,
            unpacked: ByteBudget::new(&options.limits),
            archives: Vec::new(),
            findings: Findings::default(),
        }
    }

    fn visit(&mut self, node: Node) -> Result<()> {
        match node {
            Node::Folder(folder) => self.walk(folder),
            Node::File(file) if file.len() == 0 => {
                return Err(Error::new(ErrorKind::Truncated, "the file is empty")
                    .remedy("save or copy it again"));
            }
            Node::File(file) => {
                let classified = self.classify_file(&file, None);
                if self.findings.is_empty() {
                    self.search_archive(&file);
                }
                self.findings.ok_or_record(classified);
            }
        }
        Ok(())
    }

    fn walk(&mut self, root: Folder) {
        let (name, mut archives) = (root.name().to_owned(), Vec::new());
        let (files, owners) = self.list(root);
        let scanned = archive::scan_each(&files, &mut |folder, unopened| {
            let owner = owners.get(folder.name()).copied();
            let classified = unopened
                .open()
                .and_then(|file| self.classify_file(&Located::inside(folder, file), owner));
            match classified {
                Ok(NextStep::SearchArchive) => archives.push((folder.clone(), unopened.clone())),
                // Why a file was not recognised matters only to a user who pointed at that very
                // file.
                Err(error) if error.kind() == ErrorKind::Unrecognized => {}
                other => _ = self.findings.ok_or_record(other),
            }
        });
        if let Err(error) = scanned {
            self.findings.mark_incomplete(error.in_file(&name));
        }
        for (folder, unopened) in archives {
            // Nothing in an archive can outrank a whole game that lies outside it.
            if self.findings.has_game_within(self.archives.len()) || self.entries_left == 0 {
                break;
            }
            if let Some(file) = self.findings.ok_or_record(unopened.open()) {
                self.search_archive(&Located::inside(&folder, file.clone()));
                if self.findings.has_several() {
                    file.close_between_reads();
                }
            }
        }
    }

    /// Lists folders breadth first, without descending below a folder that is itself a game.
    /// Returns the files, and a map from each such folder's name to its game's name.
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
            let owner = self.classify_folder(&folder);
            owners.extend(owner.map(|game| (folder.name().to_owned(), game)));
            let own = folder.named_files().take_while(|_| self.take_entry());
            files.extend(own.map(|(_, file)| (folder.clone(), file.clone())));
            let is_wrapper = folder.named_files().next().is_none() && folder.folders().count() == 1;
            match depth + u32::from(!is_wrapper) {
                _ if owner.is_some() => {}
                depth @ ..=SEARCH_DEPTH => queue.extend(folder.folders().map(|it| (it, depth))),
                _ => self.findings.has_deeper_folders |= folder.folders().next().is_some(),
            }
        }
        (files, owners)
    }

    /// Searches inside the file, if it is an archive.
    fn search_archive(&mut self, file: &Located) {
        match archive::open(file, &self.unpacked) {
            Ok(None) => {}
            Ok(Some(folder)) => {
                self.archives.push(file.path().map(Into::into));
                self.walk(folder);
                self.archives.pop();
            }
            Err(error) => self.findings.skip_archive(Rank::Failure, error),
        }
    }

    /// Counts one file or folder against the limit, and returns whether the search may go on.
    fn take_entry(&mut self) -> bool {
        if self.entries_left == 1 {
            let problem = format_args!(
                "the search for a game stopped at its limit of {SEARCH_ENTRIES} files and folders"
            );
            let error = Error::new(ErrorKind::Limit, problem);
            (self.findings).mark_incomplete(error.remedy("give a path that is nearer to the game"));
        }
        self.entries_left = self.entries_left.saturating_sub(1);
        self.entries_left > 0
    }

    fn add(&mut self, rank: Rank, format: &'static dyn Format, location: Location) {
        self.findings.add(Candidate {
            format,
            location,
            rank,
            depth: self.archives.len(),
            archive: self.archives.first().cloned().flatten(),
        });
    }

    /// Records what each format makes of the folder, and returns the name of a format that claims
    /// it.
    fn classify_folder(&mut self, folder: &Folder) -> Option<&'static str> {
        let mut owner = None;
        for &format in self.formats {
            match self
                .findings
                .ok_or_record(format.recognize_folder(folder))
                .flatten()
            {
                None => {}
                Some(Verdict::NearMiss(error)) => self
                    .findings
                    .reject(Rank::OtherGame, error.in_file(folder.name())),
                Some(Verdict::Unsupported(error)) => self
                    .findings
                    .reject(Rank::Unsupported, error.in_file(folder.name())),
                Some(_) => {
                    self.add(Rank::Game, format, Location::Folder(folder.clone()));
                    owner = Some(format.name());
                }
            }
        }
        owner
    }

    /// Records what the file is. If the format named `owner` has claimed the file's folder, the
    /// file counts only if it belongs to another format.
    fn classify_file(&mut self, file: &Located, owner: Option<&str>) -> Result<NextStep> {
        if archive::has_signature(file)? {
            return Ok(NextStep::SearchArchive);
        }
        let verdict = self.best_verdict(file);
        if !matches!(
            verdict,
            Ok(Some((
                _,
                Verdict::WholeGame | Verdict::Signature | Verdict::Saved | Verdict::OwnArt
            )))
        ) {
            if let Some(error) =
                archive::unsupported_container(file)?.or(archive::split_part(file)?)
            {
                (self.findings).skip_archive(Rank::Unsupported, error.in_file(file.name()));
                return Ok(NextStep::Done);
            }
            if let Some(error) = patches::recognize(file)? {
                self.findings
                    .reject(Rank::Unsupported, error.in_file(file.name()));
                return Ok(NextStep::Done);
            }
            if archive::is_program(file)? && !matches!(verdict, Ok(Some(_))) {
                self.findings.ok_or_record(verdict);
                return Ok(NextStep::SearchArchive);
            }
        }
        let (format, rank) = match verdict?.filter(|(format, _)| owner != Some(format.name())) {
            None => return Ok(NextStep::Done),
            Some((format, verdict)) => (format, ranked(verdict)),
        };
        match rank {
            Ok(rank) => self.add(rank, format, Location::File(file.closed())),
            Err((rank, error)) => self.findings.reject(rank, error.in_file(file.name())),
        }
        Ok(NextStep::Done)
    }

    /// Asks each format about the file. A definite verdict, such as a signature, is returned at
    /// once. Otherwise a match by shape is preferred to a near miss.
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

/// Returns the rank of a file with this verdict. An unsupported file's rank comes with the error
/// that names it.
fn ranked(verdict: Verdict) -> Result<Rank, (Rank, Error)> {
    match verdict {
        Verdict::WholeGame => Ok(Rank::Game),
        Verdict::Signature => Ok(Rank::Signature),
        Verdict::Shape => Ok(Rank::Shape),
        Verdict::Saved => Ok(Rank::Saved),
        Verdict::OwnArt => Ok(Rank::OwnArt),
        Verdict::NearMiss(error) => Err((Rank::OtherFile, error)),
        Verdict::Unsupported(error) => Err((Rank::Unsupported, error)),
    }
}

/// What remains to be done with a file once it has been classified.
#[derive(PartialEq, Eq)]
enum NextStep {
    Done,
    SearchArchive,
}
