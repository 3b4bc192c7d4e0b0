//! Several loose files of one game that are open together. An item's name is its file's path,
//! followed by the name that the item has when that file is opened alone.

use std::collections::{HashMap, HashSet, VecDeque};
use std::sync::{Arc, Mutex, PoisonError};

use super::{Catalog, Format, Listing, locate};
use crate::asset::{Asset, Edit};
use crate::error::{Result, Warning};
use crate::file_patch::FilePatch;
use crate::options::{Address, GameOption, OptionKind, Options};
use crate::source::{ClosedFile, Input};
use crate::text::printable;

/// How many files stay open besides the first. A system may allow as few as 256 open files.
const MAX_OPEN_FILES: usize = 8;
/// The extensions of compressed streams. A stream's content gets a generated name that only repeats
/// the stream's own, so paths leave it out.
const STREAM_EXTENSIONS: [&str; 8] = ["gz", "tgz", "xz", "txz", "zst", "tzst", "bz2", "tbz2"];

pub(super) struct Collection {
    format: &'static dyn Format,
    /// The options that each file is opened with.
    options: Options,
    /// Each file with its path, sorted by path.
    files: Vec<(String, ClosedFile)>,
    /// The index in `files` of each path, both as it is spelled and in lower case.
    positions: HashMap<String, usize>,
    /// The most components that any of the paths has.
    depth: usize,
    /// The first file that opens, with its index. It answers questions about the whole collection.
    first: (usize, Arc<dyn Catalog>),
    /// The most recently opened files with their indices, oldest first.
    recent: Mutex<VecDeque<(usize, Arc<dyn Catalog>)>>,
}

impl Collection {
    /// Opens the files, naming each by its path from the folder or archive called `root`. Fails if
    /// no file opens.
    pub fn open(
        format: &'static dyn Format,
        root: &str,
        files: Vec<ClosedFile>,
        options: &Options,
    ) -> Result<Self> {
        let options = with_art_located(format, options)?;
        let mut files = Vec::from_iter(files.into_iter().map(|it| (path_of(it.name(), root), it)));
        files.sort_by_cached_key(|(path, _)| (path.to_lowercase(), path.clone()));
        let mut positions = HashMap::new();
        for (position, (path, _)) in files.iter_mut().enumerate() {
            // Different names may become equal once their unprintable characters are replaced.
            while positions.contains_key(path) {
                *path += &format!(" ({position})");
            }
            positions.insert(path.clone(), position);
        }
        for (position, (path, _)) in files.iter().enumerate() {
            positions.entry(path.to_lowercase()).or_insert(position);
        }
        let depths = files.iter().map(|(path, _)| path.split('/').count());
        let depth = depths.max().unwrap_or(0);
        let open =
            |position: usize| Ok((position, open_file(format, &files[position].1, &options)?));
        let first = open(0).or_else(|error| (1..files.len()).flat_map(open).next().ok_or(error))?;
        Ok(Self {
            format,
            options,
            files,
            positions,
            depth,
            first,
            recent: Mutex::default(),
        })
    }

    fn catalog(&self, position: usize) -> Result<Arc<dyn Catalog>> {
        let recent = || self.recent.lock().unwrap_or_else(PoisonError::into_inner);
        let is_wanted = |open: &&(usize, _)| open.0 == position;
        if let Some((_, catalog)) = recent().iter().chain([&self.first]).find(is_wanted) {
            return Ok(Arc::clone(catalog));
        }
        let catalog = open_file(self.format, &self.files[position].1, &self.options)?;
        let mut recent = recent();
        if recent.len() == MAX_OPEN_FILES {
            recent.pop_front();
        }
        recent.push_back((position, Arc::clone(&catalog)));
        Ok(catalog)
    }

    /// Calls `read` with the catalog of the item's file, and the item's name within that catalog.
    /// Returns `None` if the name starts with no file's path.
    fn with_item<T>(
        &self,
        item: &str,
        read: impl FnOnce(&dyn Catalog, &str) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        // Trying every slash would take time in proportion to the square of a long name's length.
        let slashes = item.match_indices('/').take(self.depth);
        let found = slashes.filter_map(|(slash, _)| {
            let path = &item[..slash];
            let position =
                (self.positions.get(path)).or_else(|| self.positions.get(&path.to_lowercase()));
            Some((*position?, &item[slash + 1..]))
        });
        let Some((position, inner)) = found.last() else {
            return Ok(None);
        };
        read(&*self.catalog(position)?, inner)
            .map_err(|error| error.in_file(self.files[position].1.name()))
    }
}

fn open_file(
    format: &dyn Format,
    file: &ClosedFile,
    options: &Options,
) -> Result<Arc<dyn Catalog>> {
    let catalog = format.open_file(&file.open()?, options);
    (catalog.map(Arc::from)).map_err(|error| error.in_file(file.name()))
}

/// Returns the options with each art file that is read on opening already located. The art may be
/// in an archive, which is then unpacked once rather than once for each file.
fn with_art_located(format: &'static dyn Format, options: &Options) -> Result<Options> {
    let is_art =
        |option: &&GameOption| option.is_read_on_opening() && option.kind() == OptionKind::Files;
    let mut found = options.clone();
    for &option in format.options().iter().filter(is_art) {
        found = found.unset(option.name());
        for input in options.inputs(option) {
            let node = locate::resolve_archive(input.open(&options.access())?, format, options)?;
            found = found.with_file(option, Input::found(node));
        }
    }
    Ok(found)
}

/// Returns the part of a file's name that follows `root`, with forward slashes.
fn path_of(name: &str, root: &str) -> String {
    let parts = |name| str::split(name, ['/', '\\']).filter(|part| !part.is_empty());
    let pairs = parts(name).zip([""].into_iter().chain(parts(name)));
    let is_generated = |part: &str, outer: &str| {
        let (stem, extension) = outer.rsplit_once('.').unwrap_or_default();
        part == stem && STREAM_EXTENSIONS.contains(&&*extension.to_lowercase())
    };
    let own = pairs
        .skip(parts(root).count())
        .filter(|(part, outer)| !is_generated(part, outer));
    printable(&Vec::from_iter(own.map(|(part, _)| part)).join("/"))
}

impl Catalog for Collection {
    fn title(&self) -> &str {
        self.first.1.title()
    }

    fn edition(&self) -> String {
        format!("{} loose files", self.files.len())
    }

    fn options(&self) -> &'static [GameOption] {
        self.first.1.options()
    }

    fn options_of(&self, item: &str) -> &'static [GameOption] {
        let own = self.with_item(item, |catalog, inner| Ok(Some(catalog.options_of(inner))));
        own.ok().flatten().unwrap_or(self.options())
    }

    fn later_files(&self, options: &Options) -> Vec<String> {
        let own = self.files.iter().map(|(_, file)| file.name().to_owned());
        let catalogs = (0..self.files.len()).flat_map(|position| self.catalog(position));
        let inner = catalogs.flat_map(|catalog| catalog.later_files(options));
        own.chain(inner).collect()
    }

    fn overlays(&self) -> Vec<usize> {
        self.first.1.overlays()
    }

    fn lacks_art(&self, item: &str, options: &Options) -> bool {
        let lacks = self.with_item(item, |catalog, inner| {
            Ok(Some(catalog.lacks_art(inner, options)))
        });
        matches!(lacks, Ok(Some(true)))
    }

    #[cfg(feature = "viewer-core")]
    fn companions(&self) -> Option<&dyn super::Companions> {
        self.first.1.companions()
    }

    fn list(&self) -> Listing {
        let (mut listing, mut reported) = (Listing::default(), HashSet::new());
        for (position, (path, _)) in self.files.iter().enumerate() {
            let warnings = match self.catalog(position) {
                Ok(catalog) => {
                    let Listing { items, skipped } = catalog.list();
                    (listing.items).extend(items.into_iter().map(|item| item.inside(path)));
                    let skipped = skipped.into_iter().map(|warning| warning.about(path));
                    catalog.warnings().into_iter().chain(skipped).collect()
                }
                Err(error) => vec![Warning::skipped(error).of_item(format_args!("{path}/*"))],
            };
            // Without this filter, each file would repeat the warnings about the art that they
            // share.
            let unreported = warnings
                .into_iter()
                .filter(|it| reported.insert(it.to_string()));
            listing.skipped.extend(unreported);
        }
        listing
    }

    fn load(&self, item: &str, options: &Options) -> Result<Option<Asset>> {
        self.with_item(item, |catalog, inner| {
            Ok(catalog
                .load(inner, options)?
                .map(|asset| asset.loaded_as(inner)))
        })
    }

    fn city(&self, item: &str, options: &Options) -> Result<Option<super::City>> {
        self.with_item(item, |catalog, inner| {
            Ok(catalog.city(inner, options)?.map(|it| it.loaded_as(inner)))
        })
    }

    fn flat_city(&self, options: &Options) -> Result<Option<super::City>> {
        self.first.1.flat_city(options)
    }

    fn patch(&self, item: &str, edits: &[Edit]) -> Result<Option<FilePatch>> {
        self.with_item(item, |catalog, inner| catalog.patch(inner, edits))
    }

    fn hydrate(&self, item: &str, options: &Options, address: Address) -> Result<Option<Vec<u8>>> {
        self.with_item(item, |catalog, inner| {
            catalog.hydrate(inner, options, address)
        })
    }
}
