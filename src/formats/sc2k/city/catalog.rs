//! Lists and loads cities: either one that was opened by itself, or all those of an install.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use super::map::Map;
use super::painter::Resources;
use super::rules::FLAT_GROUND;
use super::{City, file, turn};
use crate::asset::{Asset, AssetBuilder, Origin};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::sc2k::art::Art;
use crate::formats::sc2k::pack::{self, Pack};
use crate::formats::sc2k::shape::TileSize;
use crate::formats::sc2k::{RATE, TITLE, options};
use crate::formats::{Catalog, Group, Item, Listing};
use crate::message::message;
use crate::options::{GFX, GameOption, Options};
use crate::source::{Folder, Located, Source, Unopened};
use crate::text::printable;

const PREFIX: &str = "city/";
/// How many folders deep a city may lie below its install.
const DEPTH: usize = 2;
/// The approximate size of a full city. Padding a file beyond it earns no larger work budget.
const USUAL_BYTES: u64 = 128 << 10;

/// Returns the sizes in which the art has flat ground, largest first.
fn sizes(art: &Art) -> impl Iterator<Item = TileSize> {
    let has_ground = |size: &TileSize| art.sprites.contains_key(&size.sprite(FLAT_GROUND));
    TileSize::LARGEST_FIRST.into_iter().filter(has_ground)
}

fn size_named(name: &str, art: &Art) -> Option<TileSize> {
    sizes(art).find(|size| size.name() == name)
}

pub(super) fn require_size(size: TileSize, art: &Art) -> Result<()> {
    if sizes(art).any(|it| it == size) {
        return Ok(());
    }
    let problem = format_args!("the art has no ground in the {} size", size.name());
    let wanted = " the game's folder, which has all three sizes";
    Err(Error::new(ErrorKind::Missing, problem).remedy(message!("give ", GFX, wanted)))
}

fn read(city: &Source, size: TileSize, art: &Arc<Art>, options: &Options) -> Result<City> {
    let mut builder = options.builder(RATE);
    builder.read_from(Origin::new("city", city.name()));
    let map = file::read(city, &mut builder).map_err(|error| error.in_file(city.name()))?;
    city_of(map, size, art, options, builder)
}

/// Returns a city of bare ground, in the largest size that the art has.
pub fn flat(art: &Arc<Art>, options: &Options) -> Result<City> {
    let size = sizes(art).next().unwrap_or(TileSize::Large);
    require_size(size, art)?;
    city_of(Map::flat(), size, art, options, options.builder(RATE))
}

fn city_of(
    map: Map,
    size: TileSize,
    art: &Arc<Art>,
    options: &Options,
    mut builder: AssetBuilder,
) -> Result<City> {
    if let Some(origin) = art.palette_origin(options) {
        builder.read_from(origin);
    }
    let map = turn::turned_by(map, options.value(options::ROTATE).unwrap_or(0));
    let resources = Resources {
        art: Arc::clone(art),
        colors: art.colors(options)?,
        options: options.clone(),
    };
    City::new(map, size, resources, builder)
}

/// Returns a city's item in each size. `folder` goes between the prefix and the size in the names.
fn items(city: &Source, folder: &str, art: &Art) -> impl Iterator<Item = Item> {
    // A city takes the same work however well it compresses, so budget for its unpacked size.
    city.credit(USUAL_BYTES);
    let (stem, _) = (city.base_name().rsplit_once('.')).unwrap_or((city.base_name(), ""));
    let label = file::name(city).unwrap_or_else(|| stem.to_owned());
    let largest = sizes(art).next();
    sizes(art).map(move |size| {
        let group = match Some(size) == largest {
            true => Group(0, "Cities"),
            false => Group(5, "Cities from afar"),
        };
        Item::new(format!("{PREFIX}{folder}{}", size.name()), &label).in_group(group)
    })
}

pub struct StandaloneCity {
    file: Source,
    art: Arc<Art>,
}

impl StandaloneCity {
    pub fn open(file: &Located, options: &Options) -> Result<Self> {
        // Folders inside a compressed file do not count towards the depth, so a zipped city finds
        // its install wherever a plain one would.
        let packed = file.folders().take_while(|it| it.identity().is_none());
        let mut around = file.folders().take(packed.count() + DEPTH + 1);
        let install = around.find(|folder| pack::is_install(folder).unwrap_or(false));
        let art = match install.as_ref().map(Pack::of_install).transpose() {
            // A damaged install nearby must not prevent the use of art that the user named.
            Err(error) if options.has(GFX) => {
                let mut art = Art::stacked(None, options)?;
                art.warnings.push(Warning::skipped(error));
                art
            }
            found => Art::stacked(found?, options)?,
        };
        if sizes(&art).next().is_none() {
            let problem = match art.sprites.is_empty() {
                true => "a city holds no art, and no install was found around this one",
                false => "the art for this city has no ground, which is tile 256",
            };
            let wanted = " the game's folder, its SC2000.DAT or its LARGE.DAT";
            return Err(
                Error::new(ErrorKind::Missing, problem).remedy(message!("give ", GFX, wanted))
            );
        }
        let (file, art) = (Source::clone(file), Arc::new(art));
        Ok(Self { file, art })
    }
}

impl Catalog for StandaloneCity {
    fn title(&self) -> &str {
        TITLE
    }

    fn edition(&self) -> String {
        "saved city".to_owned()
    }

    fn options(&self) -> &'static [GameOption] {
        options::ALL
    }

    fn warnings(&self) -> Vec<Warning> {
        self.art.warnings.clone()
    }

    #[cfg(feature = "viewer-core")]
    fn companions(&self) -> Option<&dyn crate::formats::Companions> {
        Some(&*self.art)
    }

    fn overlays(&self) -> Vec<usize> {
        self.art.given_sets()
    }

    fn has_default_item(&self) -> bool {
        true
    }

    fn list(&self) -> Listing {
        Listing {
            items: items(&self.file, "", &self.art).collect(),
            skipped: Vec::new(),
        }
    }

    fn load(&self, item: &str, options: &Options) -> Result<Option<Asset>> {
        self.city(item, options)?.map(City::into_asset).transpose()
    }

    fn flat_city(&self, options: &Options) -> Result<Option<City>> {
        flat(&self.art, options).map(Some)
    }

    fn city(&self, item: &str, options: &Options) -> Result<Option<City>> {
        let size = item
            .strip_prefix(PREFIX)
            .and_then(|name| size_named(name, &self.art));
        size.map(|size| read(&self.file, size, &self.art, options))
            .transpose()
    }
}

/// The cities of an install. No city is kept open, or unpacked before it is loaded.
pub struct Cities {
    install: Folder,
    /// The files that are named like cities, by their paths in lower case.
    found: OnceLock<BTreeMap<String, Vec<Unopened>>>,
}

impl Cities {
    pub fn new(install: Folder) -> Self {
        let found = OnceLock::new();
        Self { install, found }
    }

    fn found(&self) -> &BTreeMap<String, Vec<Unopened>> {
        self.found.get_or_init(|| {
            let mut found = BTreeMap::<_, Vec<_>>::new();
            let mut folders = vec![(String::new(), self.install.clone(), 0)];
            while let Some((path, folder, depth)) = folders.pop() {
                for (name, file) in folder.named_files() {
                    if name.ends_with(".sc2") || name.ends_with(".scn") {
                        let path = printable(&format!("{path}{name}"));
                        found.entry(path).or_default().push(file.clone());
                    }
                }
                let below = folder.named_folders().filter(|_| depth < DEPTH);
                folders.extend(
                    below.map(|(name, child)| (format!("{path}{name}/"), child, depth + 1)),
                );
            }
            found
        })
    }

    pub fn file_names(&self) -> impl Iterator<Item = String> {
        self.found().values().map(|files| files[0].name())
    }

    pub fn list(&self, art: &Art, listing: &mut Listing) {
        for (path, files) in self.found() {
            let names = format!("{PREFIX}{path}/*");
            let mut skip = |why| listing.skipped.push(Warning::skipped(why).of_item(&names));
            if files.len() > 1 {
                let why =
                    "several files have this name but for its case, and only the first is read";
                skip(message!(format_args!("{PREFIX}{path}: {why}")));
            }
            match open(&files[0]) {
                Ok(Some(city)) => listing.items.extend(items(&city, &format!("{path}/"), art)),
                Ok(None) => skip(message!(format_args!(
                    "{PREFIX}{path}: it lacks the signature of a city"
                ))),
                Err(error) => skip(error.message()),
            }
        }
    }

    pub fn city(&self, item: &str, art: &Arc<Art>, options: &Options) -> Result<Option<City>> {
        let wanted = || {
            let (path, size) = item.strip_prefix(PREFIX)?.rsplit_once('/')?;
            Some((size_named(size, art)?, self.found().get(path)?.first()?))
        };
        let Some((size, file)) = wanted() else {
            return Ok(None);
        };
        let city = open(file)?;
        city.map(|city| read(&city, size, art, options)).transpose()
    }
}

/// Opens a file that is named like a city. Returns `None` if it lacks a city's signature.
fn open(file: &Unopened) -> Result<Option<Source>> {
    let file = file.open()?;
    Ok(file::has_signature(&file)?.then_some(file))
}
