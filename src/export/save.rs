//! The one place where outputs reach the disk.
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

use super::destination::{self, Destination, folder_of, followed};
use super::format::Target;
use super::manifest::{Manifest, SAVED_ELSEWHERE, in_the_way};
use super::protection::{Inputs, is_ours};
use super::staging::{Change, apply_all};
use super::{Encoded, Export, Format};
use crate::{Error, ErrorKind, Result};

/// Writes files whole or not at all, and never over an input that it was told of.
///
/// ```no_run
/// use retrocel::export::Saver;
///
/// let saver = Saver::new().protect("games/ALFRED");
/// saver.save("notes.txt", b"hello")?;
/// assert!(saver.save("games/ALFRED/ALFRED.1", b"").is_err());
/// # Ok::<(), retrocel::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Saver {
    inputs: Inputs,
    is_interrupted: Option<fn() -> bool>,
}

impl Saver {
    /// A saver that knows of no input.
    pub fn new() -> Self {
        Self::default()
    }

    /// Refuses to replace this file, under any name, or any file in this folder other than a
    /// picture or an export that this library made.
    pub fn protect(mut self, input: impl Into<PathBuf>) -> Self {
        self.inputs.add(input.into());
        self
    }

    /// Refuses to replace the file that standard input is redirected from.
    #[doc(hidden)]
    pub fn protect_standard_input(mut self) -> Self {
        self.inputs.has_standard_input = true;
        self
    }

    /// Gives up between two files once `is_interrupted` says so, and undoes what it has done.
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
    /// If `path` is an input or cannot be written. What was there is then unchanged.
    pub fn save(&self, path: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
        self.save_together(&[(path, bytes)])
    }

    /// Writes files that belong together: all take their places, or none does.
    ///
    /// If they are a sheet or frames, the JSON that they replace says which numbered files were
    /// that export's. Those are replaced, or removed if they are left over. No others are.
    ///
    /// # Errors
    /// As for [`Saver::save`], or if two of the paths lead to one file, or if a page or a frame
    /// would replace a file that is not the earlier export's.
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
                self.go_on()?;
                Change::stage(path, target, bytes)
            };
            match destination {
                Destination::File(target) => changes.push(stage(target).map_err(unwritten(path))?),
                Destination::Stream => streams.push((path, bytes)),
            }
        }
        // What goes into a stream cannot be taken back, so it waits until the rest is staged.
        for (path, bytes) in streams {
            destination::write_to_stream(path, bytes).map_err(unwritten(path))?;
        }
        let _turn = manifest.as_ref().and_then(wait_for_turn);
        if let Some(manifest) = &manifest {
            let removals = self.leftovers(manifest, &files, &changes)?;
            changes.splice(..0, removals);
        }
        apply_all(changes, || self.go_on()).map_err(|(path, error)| unwritten(&path)(error))
    }

    /// Writes a folder of frames as [`Saver::save_together`] does. The folder is made if it is not there.
    ///
    /// # Errors
    /// As for [`Saver::save_together`].
    pub fn save_frames(
        &self,
        folder: impl AsRef<Path>,
        files: &[(impl AsRef<Path>, impl AsRef<[u8]>)],
    ) -> Result<()> {
        let folder = folder.as_ref();
        let place = followed(folder).map_err(unwritten(folder))?;
        let is_new = match fs::create_dir(&place) {
            Ok(()) => true,
            Err(_) if place.is_dir() => false,
            Err(error) => return Err(unwritten(folder)(error)),
        };
        self.save_together(files)
            .inspect_err(|_| _ = is_new && fs::remove_dir(&place).is_ok())
    }

    /// Writes the files of an export in any format. A folder that its path names is made.
    ///
    /// # Errors
    /// As for [`Saver::save_together`], or if a file whose name was not given would replace one
    /// that another program saved.
    pub fn save_export(&self, encoded: &Encoded) -> Result<()> {
        let is_in_the_way = |(path, bytes): &&(PathBuf, Vec<u8>)| {
            path != encoded.path() && path.is_file() && !is_ours(path) && !holds(path, bytes)
        };
        // Where there is a JSON, that says which files are the earlier export's.
        let mut unlisted = encoded.files().iter().filter(|_| !encoded.has_manifest);
        if let Some((path, _)) = unlisted.find(is_in_the_way) {
            return Err(in_the_way(path, SAVED_ELSEWHERE));
        }
        match encoded.is_folder {
            true => self.save_frames(encoded.path(), encoded.files()),
            false => self.save_together(encoded.files()),
        }
    }

    /// Finds out early, before any long work, whether `path` would be refused.
    ///
    /// # Errors
    /// If it is an input, a folder or read-only, or if its folder is missing or takes no new file.
    pub fn check(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        match self.destination(path)? {
            Destination::File(target) => probe_beside(&target, path),
            Destination::Stream => Ok(()),
        }
    }

    /// As [`Saver::check`], for all the files that `export` is sure to write when it is encoded to `path`.
    ///
    /// # Errors
    /// As for [`Saver::check`] and [`Saver::save_together`], or if the name does not suit the format,
    /// or if an engine's file that `path` does not name would replace one that retrocel did not write.
    pub fn check_export(&self, export: &Export, path: impl AsRef<Path>) -> Result<()> {
        let (path, format) = (path.as_ref(), export.format);
        export.check_name(path)?;
        if export.target() == Target::Folder && !path.is_dir() {
            let place = followed(path).map_err(unwritten(path))?;
            return match place.exists() {
                true => Err(refusal(path, "this is not a folder")),
                false => self.check(path.components().as_path()),
            };
        }
        let paths = export.certain_paths(path);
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
        let is_foreign = |it: &Path| it != path && it.is_file() && !is_ours(it);
        if let Some(file) = export.engine_path(path).filter(|it| is_foreign(it)) {
            return Err(in_the_way(&file, SAVED_ELSEWHERE));
        }
        match paths.clone().next().filter(|_| format.has_manifest()) {
            // Only a picture of ours can turn out to be the same as the new one.
            Some(path) => Manifest { path, format }.check(paths, |it| it.is_file() && is_ours(it)),
            None => Ok(()),
        }
    }

    /// As [`Saver::check_export`] for each path. It also refuses a link to the file of another.
    #[doc(hidden)]
    pub fn check_exports(&self, export: &Export, paths: &[PathBuf]) -> Vec<Result<()>> {
        let mut outcomes = Vec::from_iter(paths.iter().map(|it| self.check_export(export, it)));
        let files = |(job, path): (usize, &PathBuf)| match export.target() {
            Target::Folder => vec![(job, path.clone())],
            _ => Vec::from_iter(export.certain_paths(path).into_iter().map(|it| (job, it))),
        };
        let mut files: Vec<_> = paths.iter().enumerate().flat_map(files).collect();
        files.sort_by_cached_key(|(_, path)| path.is_symlink());
        let mut claims = Claims::default();
        for (job, path) in &files {
            if let (Ok(()), Ok(target)) = (&outcomes[*job], followed(path)) {
                outcomes[*job] = claims.add(target, path);
            }
        }
        outcomes
    }

    /// Settles where each of a job's files goes, or refuses the job.
    fn plan<'a>(
        &self,
        paths: impl Iterator<Item = &'a Path>,
        takes_streams: bool,
    ) -> Result<Vec<Destination>> {
        let mut claims = Claims::default();
        let settle = |path| {
            let destination = self.destination(path)?;
            match &destination {
                Destination::File(target) => claims.add(target.clone(), path)?,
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
            _ => match Destination::of(path).map_err(unwritten(path))? {
                Destination::File(target) if !folder_of(&target).is_dir() => {
                    "its folder does not exist"
                }
                destination => return Ok(destination),
            },
        };
        Err(refusal(path, problem))
    }

    /// Checks the numbered files against the earlier export's, and returns the removal of the rest of those.
    fn leftovers(
        &self,
        manifest: &Manifest<'_>,
        files: &[(&Path, &[u8])],
        staged: &[Change],
    ) -> Result<Vec<Change>> {
        let contents: HashMap<&Path, &[u8]> = files.iter().copied().collect();
        let is_equal = |path: &Path| holds(path, contents[path]);
        manifest.check(files.iter().map(|file| file.0), is_equal)?;
        let targets: HashSet<&Path> = staged.iter().map(Change::target).collect();
        let is_needed = |path: &PathBuf| {
            self.inputs.contains(path) || followed(path).is_ok_and(|it| targets.contains(&*it))
        };
        let leftovers = manifest.leftovers(&contents.keys().copied().collect());
        let unneeded = leftovers.into_iter().filter(|path| !is_needed(path));
        Ok(unneeded.map(Change::removal).collect())
    }

    fn go_on(&self) -> io::Result<()> {
        match self.is_interrupted.is_some_and(|is_it| is_it()) {
            true => Err(io::ErrorKind::Interrupted.into()),
            false => Ok(()),
        }
    }
}

/// Finds out whether a folder takes new files, or else the nearest one above it that exists.
#[doc(hidden)]
pub fn check_folder(folder: &Path) -> Result<()> {
    let nearest = folder.ancestors().find(|outer| outer.exists());
    destination::probe(nearest.unwrap_or(Path::new("."))).map_err(unwritten(folder))
}

/// The path that leads to each target, so that no two outputs land on one file.
#[derive(Default)]
struct Claims<'a>(HashMap<PathBuf, &'a Path>);

impl<'a> Claims<'a> {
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
/// bounded, since another program may hold the lock for its own ends, and some systems have none.
fn wait_for_turn(manifest: &Manifest<'_>) -> Option<File> {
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

fn holds(path: &Path, bytes: &[u8]) -> bool {
    let has_size = fs::metadata(path).is_ok_and(|it| it.len() == bytes.len() as u64);
    has_size && fs::read(path).is_ok_and(|found| found == bytes)
}

fn probe_beside(target: &Path, path: &Path) -> Result<()> {
    destination::probe(folder_of(target)).map_err(unwritten(path))
}

fn refusal(path: &Path, problem: &str) -> Error {
    Error::new(ErrorKind::Io, problem)
        .in_file(path.display())
        .remedy("choose another path for the output")
}

fn unwritten(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| {
        Error::of_disk(error.kind(), format_args!("cannot be written: {error}"))
            .in_file(path.display())
    }
}
