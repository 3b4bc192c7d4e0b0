//! Writes outputs to disk. No other module does.
//!
//! A save that succeeds leaves each of its files whole and under its own name, and changes no
//! other file. A save that fails or is interrupted changes none.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io;
use std::path::{self, Path, PathBuf};
use std::thread;
use std::time::Duration;

use super::destination::{self, Destination, folder_of, resolve_links};
use super::format::Target;
use super::manifest::{Manifest, SAVED_BY_ANOTHER_PROGRAM, conflict_error};
use super::protection::{Inputs, is_retrocel_output};
use super::staging::{Change, apply_all};
use super::{Encoded, Export, Format};
use crate::source::possible_ancestors;
use crate::{Error, ErrorKind, Result};

/// Writes files whole or not at all, and never over a protected input.
///
/// ```
/// use retrocel::export::Saver;
///
/// # let folder = tempfile::tempdir()?;
/// let (rom, notes) = (folder.path().join("game.nds"), folder.path().join("notes.txt"));
/// std::fs::write(&rom, b"the game")?;
///
/// let saver = Saver::new().protect(&rom);
/// saver.save(&notes, b"hello")?;
/// assert_eq!(std::fs::read(&notes)?, b"hello");
/// assert!(saver.save(&rom, b"").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Saver {
    inputs: Inputs,
    is_interrupted: Option<fn() -> bool>,
}

impl Saver {
    /// Returns a saver that protects no inputs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Protects a file or a folder from being overwritten.
    ///
    /// A file is protected under any of its names. In a folder, every file is protected except the
    /// pictures and exports that this library made.
    pub fn protect(mut self, input: impl Into<PathBuf>) -> Self {
        self.inputs.add(input.into());
        self
    }

    /// Protects the file that standard input is redirected from.
    #[doc(hidden)]
    pub fn protect_standard_input(mut self) -> Self {
        self.inputs.has_standard_input = true;
        self
    }

    /// Makes a save check `is_interrupted` between files. Once that returns true, the save undoes
    /// its changes and fails.
    #[doc(hidden)]
    pub fn interruptible(self, is_interrupted: fn() -> bool) -> Self {
        Self {
            is_interrupted: Some(is_interrupted),
            ..self
        }
    }

    /// Writes one file. A link is followed, and a device or a pipe is written to directly.
    ///
    /// # Errors
    /// Fails if `path` is a protected input or cannot be written. An existing file is then
    /// unchanged.
    pub fn save(&self, path: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
        self.save_together(&[(path, bytes)])
    }

    /// Writes files that belong together, so that either all of them are saved or none is.
    ///
    /// If the files are a sheet or a folder of frames, the JSON that they replace says which
    /// numbered files belonged to the earlier export. Those files are replaced, or removed if they
    /// are left over. No other numbered files are.
    ///
    /// # Errors
    /// Fails if [`Saver::save`] would fail for any file, if two of the paths lead to one file, or
    /// if a page or a frame would replace a file that is not the earlier export's.
    pub fn save_together(&self, files: &[(impl AsRef<Path>, impl AsRef<[u8]>)]) -> Result<()> {
        let files: Vec<(&Path, &[u8])> = files
            .iter()
            .map(|(path, bytes)| (path.as_ref(), bytes.as_ref()))
            .collect();
        let manifest = Manifest::among(&files);
        let destinations = self.plan(files.iter().map(|file| file.0), manifest.is_none())?;
        let (mut changes, mut streams) = (Vec::new(), Vec::new());
        for (&(path, bytes), destination) in files.iter().zip(destinations) {
            let stage = |target| {
                self.check_interrupt()?;
                Change::stage(path, target, bytes)
            };
            match destination {
                Destination::File(target) => {
                    changes.push(stage(target).map_err(write_error(path))?)
                }
                Destination::Stream => streams.push((path, bytes)),
            }
        }
        // A write to a stream cannot be undone, so it waits until the other files are staged.
        for (path, bytes) in streams {
            destination::write_to_stream(path, bytes).map_err(write_error(path))?;
        }
        let _lock = manifest.as_ref().and_then(lock_frames_folder);
        if let Some(manifest) = &manifest {
            let removals = self.leftovers(manifest, &files, &changes)?;
            changes.splice(..0, removals);
        }
        apply_all(changes, || self.check_interrupt())
            .map_err(|(path, error)| write_error(&path)(error))
    }

    /// Writes a folder of frames as [`Saver::save_together`] does, and creates the folder if it
    /// does not exist.
    ///
    /// # Errors
    /// Fails if the folder cannot be created, or if [`Saver::save_together`] fails.
    pub fn save_frames(
        &self,
        folder: impl AsRef<Path>,
        files: &[(impl AsRef<Path>, impl AsRef<[u8]>)],
    ) -> Result<()> {
        let folder = folder.as_ref();
        let place = resolve_links(folder).map_err(write_error(folder))?;
        let is_new = match fs::create_dir(&place) {
            Ok(()) => true,
            Err(_) if place.is_dir() => false,
            Err(error) => return Err(write_error(folder)(error)),
        };
        self.save_together(files)
            .inspect_err(|_| _ = is_new && fs::remove_dir(&place).is_ok())
    }

    /// Writes the files of an export in any format. If the export's path names a folder, the folder
    /// is created.
    ///
    /// # Errors
    /// Fails if that folder cannot be created, if [`Saver::save_together`] fails, or if a file that
    /// the caller did not name would replace one that another program saved.
    pub fn save_export(&self, encoded: &Encoded) -> Result<()> {
        let is_in_the_way = |(path, bytes): &&(PathBuf, Vec<u8>)| {
            path != encoded.path()
                && path.is_file()
                && !is_retrocel_output(path)
                && !has_contents(path, bytes)
        };
        // If the export has a JSON, that decides which files are the earlier export's.
        let mut unlisted = encoded.files().iter().filter(|_| !encoded.has_manifest);
        if let Some((path, _)) = unlisted.find(is_in_the_way) {
            return Err(conflict_error(path, SAVED_BY_ANOTHER_PROGRAM));
        }
        match encoded.is_folder {
            true => self.save_frames(encoded.path(), encoded.files()),
            false => self.save_together(encoded.files()),
        }
    }

    /// Checks whether a file could be saved at `path`, so that a bad path is found before any long
    /// work.
    ///
    /// # Errors
    /// Fails if `path` is a protected input, a folder or read-only, or if its folder is missing or
    /// does not allow a new file.
    pub fn check(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        match self.destination(path)? {
            Destination::File(target) => probe_beside(&target, path),
            Destination::Stream => Ok(()),
        }
    }

    /// Runs [`Saver::check`] on every file that `export` is certain to write when it is encoded for
    /// `path`.
    ///
    /// # Errors
    /// Fails for the same reasons as [`Saver::check`] and [`Saver::save_together`], or if the name
    /// does not suit the format. Also fails if an engine's file that `path` does not name would
    /// replace one that retrocel did not write.
    pub fn check_export(&self, export: &Export, path: impl AsRef<Path>) -> Result<()> {
        let (path, format) = (path.as_ref(), export.format);
        export.check_name(path)?;
        if export.target() == Target::Folder && !path.is_dir() {
            let place = resolve_links(path).map_err(write_error(path))?;
            return match place.exists() {
                true => Err(refusal(path, "this is not a folder")),
                false => self.check(path.components().as_path()),
            };
        }
        let paths = export.fixed_paths(path);
        if paths.is_empty() {
            return check_folder(path);
        }
        let paths = paths.iter().map(PathBuf::as_path);
        let destinations = self.plan(paths.clone(), export.is_one_file())?;
        for (path, destination) in paths.clone().zip(destinations) {
            if let Destination::File(target) = destination {
                probe_beside(&target, path)?;
            }
        }
        // `main.json` brings `main.lua` with it, which may well be the user's program.
        let is_foreign = |it: &Path| it != path && it.is_file() && !is_retrocel_output(it);
        if let Some(file) = export.engine_path(path).filter(|it| is_foreign(it)) {
            return Err(conflict_error(&file, SAVED_BY_ANOTHER_PROGRAM));
        }
        match paths.clone().next().filter(|_| format.has_manifest()) {
            // Only a picture that retrocel made can turn out to be the same as the new one.
            Some(path) => {
                Manifest { path, format }.check(paths, |it| it.is_file() && is_retrocel_output(it))
            }
            None => Ok(()),
        }
    }

    /// Runs [`Saver::check_export`] on each path, and also refuses a path that links to another
    /// export's file.
    #[doc(hidden)]
    pub fn check_exports(&self, export: &Export, paths: &[PathBuf]) -> Vec<Result<()>> {
        let mut outcomes = Vec::from_iter(paths.iter().map(|it| self.check_export(export, it)));
        let files = |(job, path): (usize, &PathBuf)| match export.target() {
            Target::Folder => vec![(job, path.clone())],
            _ => Vec::from_iter(export.fixed_paths(path).into_iter().map(|it| (job, it))),
        };
        let mut files: Vec<_> = paths.iter().enumerate().flat_map(files).collect();
        files.sort_by_cached_key(|(_, path)| path.is_symlink());
        let mut used_targets = UsedTargets::default();
        for (job, path) in &files {
            if let (Ok(()), Ok(target)) = (&outcomes[*job], resolve_links(path)) {
                outcomes[*job] = used_targets.add(target, path);
            }
        }
        outcomes
    }

    /// Returns the destination of each of a job's files, or an error if any of them is refused.
    fn plan<'a>(
        &self,
        paths: impl Iterator<Item = &'a Path>,
        takes_streams: bool,
    ) -> Result<Vec<Destination>> {
        let mut used_targets = UsedTargets::default();
        let settle = |path| {
            let destination = self.destination(path)?;
            match &destination {
                Destination::File(target) => used_targets.add(target.clone(), path)?,
                Destination::Stream if takes_streams => {}
                Destination::Stream => {
                    let problem = "this is a device or a pipe, and the export is several files";
                    return Err(refusal(path, problem));
                }
            }
            Ok(destination)
        };
        paths.map(settle).collect()
    }

    fn destination(&self, path: &Path) -> Result<Destination> {
        let is_named_as_folder = path.to_string_lossy().ends_with(path::is_separator);
        let problem = match fs::metadata(path) {
            _ if is_named_as_folder || path.is_dir() => "this is a folder",
            Ok(found) if found.is_file() && self.inputs.contains(path) => {
                "this is an input, and inputs are never overwritten"
            }
            Ok(found) if found.permissions().readonly() => "this file is read-only",
            _ => match Destination::of(path).map_err(write_error(path))? {
                Destination::File(target) if !folder_of(&target).is_dir() => {
                    "its folder does not exist"
                }
                destination => return Ok(destination),
            },
        };
        Err(refusal(path, problem))
    }

    /// Checks the numbered files against those of the earlier export, and returns the changes that
    /// remove its leftover files.
    fn leftovers(
        &self,
        manifest: &Manifest<'_>,
        files: &[(&Path, &[u8])],
        staged: &[Change],
    ) -> Result<Vec<Change>> {
        let contents: HashMap<&Path, &[u8]> = files.iter().copied().collect();
        let is_equal = |path: &Path| has_contents(path, contents[path]);
        manifest.check(files.iter().map(|file| file.0), is_equal)?;
        let targets: HashSet<&Path> = staged.iter().map(Change::target).collect();
        let is_needed = |path: &PathBuf| {
            self.inputs.contains(path) || resolve_links(path).is_ok_and(|it| targets.contains(&*it))
        };
        let leftovers = manifest.leftovers(&contents.keys().copied().collect());
        let unneeded = leftovers.into_iter().filter(|path| !is_needed(path));
        Ok(unneeded.map(Change::removal).collect())
    }

    fn check_interrupt(&self) -> io::Result<()> {
        match self.is_interrupted.is_some_and(|is_it| is_it()) {
            true => Err(io::ErrorKind::Interrupted.into()),
            false => Ok(()),
        }
    }
}

/// Checks that files can be created in `folder`, or in its nearest existing ancestor if it does not
/// exist.
#[doc(hidden)]
pub fn check_folder(folder: &Path) -> Result<()> {
    let nearest = possible_ancestors(folder).find(|outer| outer.exists());
    destination::probe(nearest.unwrap_or(Path::new("."))).map_err(write_error(folder))
}

/// The targets taken so far, each with the path that leads to it, so that no two outputs are
/// written to one file.
#[derive(Default)]
struct UsedTargets<'a>(HashMap<PathBuf, &'a Path>);

impl<'a> UsedTargets<'a> {
    fn add(&mut self, target: PathBuf, path: &'a Path) -> Result<()> {
        match self.0.entry(target) {
            Entry::Vacant(free) => _ = free.insert(path),
            Entry::Occupied(taken) => {
                let problem = format!("this is the same file as {}", taken.get().display());
                return Err(refusal(path, &problem));
            }
        }
        Ok(())
    }
}

/// Locks a folder of frames, so that two exports into it do not mix their files. The wait is
/// bounded, since another program may hold the lock for its own purposes, and some systems have no
/// locks.
fn lock_frames_folder(manifest: &Manifest<'_>) -> Option<File> {
    const PAUSE: Duration = Duration::from_millis(10);
    const ATTEMPTS: u32 = 500;
    let is_frames = manifest.format == Format::Frames;
    let folder = is_frames
        .then(|| File::open(folder_of(manifest.path)))?
        .ok()?;
    for _ in 0..ATTEMPTS {
        match folder.try_lock() {
            Err(fs::TryLockError::WouldBlock) => thread::sleep(PAUSE),
            _ => break,
        }
    }
    Some(folder)
}

fn has_contents(path: &Path, bytes: &[u8]) -> bool {
    let has_size = fs::metadata(path).is_ok_and(|it| it.len() == bytes.len() as u64);
    has_size && fs::read(path).is_ok_and(|found| found == bytes)
}

fn probe_beside(target: &Path, path: &Path) -> Result<()> {
    destination::probe(folder_of(target)).map_err(write_error(path))
}

fn refusal(path: &Path, problem: &str) -> Error {
    Error::new(ErrorKind::Io, problem)
        .in_file(path.display())
        .remedy("choose another path for the output")
}

fn write_error(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| {
        Error::with_io_kind(error.kind(), format_args!("cannot be written: {error}"))
            .in_file(path.display())
    }
}
