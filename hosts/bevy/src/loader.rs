//! The asset loaders for paths of the form `file#item`, and for `file` alone.
//!
//! Bevy runs a loader once for each label, but does not say which label was requested. So each run
//! decodes all the items that have a handle, and shares them with other runs on the same bytes.

use std::hash::BuildHasher;
use std::io;
use std::sync::{Arc, Weak};

use async_lock::Mutex;
use bevy::asset::io::Reader;
use bevy::asset::{AssetLoader, AsyncReadExt, LoadContext};
use bevy::platform::collections::HashMap;
use bevy::platform::hash::FixedHasher;
use bevy::prelude::*;
use retrocel::{Game, Input, Item, Limits};

use crate::RetrocelAsset;

/// The extensions that work with a label. For such a path, Bevy chooses a loader by the extension
/// alone, and the match is case-sensitive.
#[rustfmt::skip]
const EXTENSIONS: &[&str] = &[
    "nds", "NDS", "dat", "DAT", "1", "mif", "MIF", "aseprite", "ase", "ASE",
    "zip", "ZIP", "7z", "tar", "tgz", "gz", "xz", "zst", "bz2",
];

pub(crate) fn plugin(app: &mut App) {
    let decoded = Arc::<Mutex<Decoded>>::default();
    app.init_asset::<GameFile>()
        .register_asset_loader(LabelLoader(decoded.clone()))
        .register_asset_loader(DefaultItemLoader(decoded));
}

#[derive(Debug, thiserror::Error)]
enum LoadError {
    #[error("it cannot be read: {0}")]
    Read(#[from] io::Error),
    #[error("it is past the limit of {0} bytes; open it with `Game::open`, which reads by range")]
    TooLarge(u64),
    #[error(transparent)]
    Game(#[from] retrocel::Error),
    #[error("the path names none of its items; put one after a #, as in \"{0}\"")]
    NoItemNamed(String),
    #[error(
        "it has no item of the name after the #; `retrocel list` gives its items, such as \"{0}\""
    )]
    NoSuchLabel(String),
    #[error("it holds no items")]
    Empty,
}

/// A placeholder for the file itself in a path with a label. Bevy needs an asset there, but nothing
/// keeps it.
#[derive(Asset, TypePath)]
struct GameFile;

#[derive(TypePath)]
struct LabelLoader(Arc<Mutex<Decoded>>);

impl AssetLoader for LabelLoader {
    type Asset = GameFile;
    type Settings = ();
    type Error = LoadError;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        _: &(),
        context: &mut LoadContext<'_>,
    ) -> Result<GameFile, LoadError> {
        // Holding the lock also stops fifty labels from keeping fifty copies of a ROM in memory.
        let mut decoded = self.0.lock().await;
        let file = OpenFile::read(reader, context).await?;
        let (added, mut errors) = file.add_labels(&mut decoded, context);
        // This run may be for any label, so it fails only when no item loaded. Otherwise a bad item
        // would make a good one fail.
        let error = match added {
            0 if file.game.default_item().is_some() => errors.pop().map(LoadError::Game),
            0 => Some(
                (errors.pop().map(LoadError::Game))
                    .unwrap_or_else(|| file.with_example(LoadError::NoSuchLabel)),
            ),
            _ => None,
        };
        errors.iter().for_each(|error| error!("{error}"));
        error.map_or(Ok(GameFile), Err)
    }

    fn extensions(&self) -> &[&str] {
        EXTENSIONS
    }
}

/// Loads a file's default item. For a path with no label, Bevy chooses this loader by the asset's
/// type, whatever the extension.
#[derive(TypePath)]
struct DefaultItemLoader(Arc<Mutex<Decoded>>);

impl AssetLoader for DefaultItemLoader {
    type Asset = RetrocelAsset;
    type Settings = ();
    type Error = LoadError;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        _: &(),
        context: &mut LoadContext<'_>,
    ) -> Result<RetrocelAsset, LoadError> {
        let mut decoded = self.0.lock().await;
        let file = OpenFile::read(reader, context).await?;
        // If the path without a label has a handle, Bevy reloads only that.
        let (_, errors) = file.add_labels(&mut decoded, context);
        errors.iter().for_each(|error| error!("{error}"));
        let item = file.game.default_item();
        let item = item.ok_or_else(|| file.with_example(LoadError::NoItemNamed))?;
        Ok(decoded.load(&file, item)?)
    }
}

struct OpenFile {
    name: String,
    game: Game,
    digest: Digest,
}

/// A hash that distinguishes one version of a file from the next.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
struct Digest(u64);

impl OpenFile {
    async fn read(reader: &mut dyn Reader, context: &LoadContext<'_>) -> Result<Self, LoadError> {
        // Bevy provides only a stream, so the file is read into memory, under the same limit as a
        // member of an archive.
        let (limit, mut bytes) = (Limits::default().member_bytes, Vec::new());
        reader.take(limit + 1).read_to_end(&mut bytes).await?;
        if bytes.len() as u64 > limit {
            return Err(LoadError::TooLarge(limit));
        }
        let name = context.path().to_string();
        let digest = Digest(FixedHasher.hash_one((&name, &bytes)));
        let game = Game::open(Input::bytes(&name, bytes))?;
        Ok(Self { name, game, digest })
    }

    /// Adds each item that has a handle. Returns how many it added, and why the others failed.
    fn add_labels(
        &self,
        decoded: &mut Decoded,
        context: &mut LoadContext<'_>,
    ) -> (usize, Vec<retrocel::Error>) {
        let (mut added, mut errors) = (0, Vec::new());
        for item in self.game.items() {
            if !context.has_labeled_asset(item.name().to_owned()) {
                continue;
            }
            match decoded.load(self, item) {
                Ok(asset) => {
                    context.add_labeled_asset(item.name().to_owned(), asset);
                    added += 1;
                }
                Err(error) => errors.push(error),
            }
        }
        (added, errors)
    }

    /// Returns an error that gives the first item's path as an example.
    fn with_example(&self, error: fn(String) -> LoadError) -> LoadError {
        let example = |item: &Item| format!("{}#{}", self.name, item.name());
        (self.game.items().first().map(example)).map_or(LoadError::Empty, error)
    }
}

/// The items that are in use, by their file and their name.
#[derive(Default)]
struct Decoded(HashMap<(Digest, String), Weak<retrocel::Asset>>);

impl Decoded {
    fn load(&mut self, file: &OpenFile, item: &Item) -> retrocel::Result<RetrocelAsset> {
        let key = (file.digest, item.name().to_owned());
        if let Some(asset) = self.0.get(&key).and_then(Weak::upgrade) {
            return Ok(RetrocelAsset(asset));
        }
        let asset = RetrocelAsset::from(file.game.load(item.name())?);
        for warning in file.game.warnings().iter().chain(asset.warnings()) {
            warn!("{warning}");
        }
        self.0.retain(|_, asset| asset.strong_count() > 0);
        self.0.insert(key, Arc::downgrade(&asset.0));
        Ok(asset)
    }
}
