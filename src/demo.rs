//! The built-in demo: original art that is stored in each game's formats and read by the real
//! parsers.

use crate::asset::{Asset, Edit};
use crate::error::{Result, Warning};
use crate::file_patch::FilePatch;
use crate::formats::{Catalog, City, Item, Listing};
use crate::game::Game;
use crate::geometry::Rect;
use crate::message::message;
use crate::options::{Address, GameOption, Options, Weapon};
use crate::source::{Input, Journal};

/// An embedded file's path and contents.
#[derive(Clone, Copy)]
struct File(&'static str, &'static [u8]);

macro_rules! embedded {
    ($path:literal) => {
        File(
            concat!("demo/", $path),
            include_bytes!(concat!("../demo/", $path)),
        )
    };
}

impl File {
    fn input(self) -> Input {
        Input::bytes(self.0, self.1)
    }
}

/// The files of one item. Castlevania stores its pages, palette and skeleton apart from the sprite.
struct Files {
    /// The input to open: one file, or the files of one folder.
    main: &'static [File],
    /// Further files, each with the name of the option that takes it.
    others: &'static [(&'static str, File)],
}

impl Files {
    const fn single(main: &'static [File]) -> Self {
        Self { main, others: &[] }
    }

    fn input(&self) -> Input {
        let split = |file: &File| file.0.rsplit_once('/').expect("each is in a folder");
        match self.main {
            [only] => only.input(),
            files => Input::files(
                split(&files[0]).0,
                files.iter().map(|it| (split(it).1, it.1)),
            ),
        }
    }
}

static KNIGHT: Files = Files {
    main: &[embedded!("castlevania/p_knight.dat")],
    others: &[
        ("gfx", embedded!("castlevania/f_knight0.dat")),
        ("palette", embedded!("castlevania/knight.pal")),
    ],
};
static GOLEM: Files = Files {
    main: &[embedded!("castlevania/p_golem.dat")],
    others: &[
        ("gfx", embedded!("castlevania/f_golem0.dat")),
        ("palette", embedded!("castlevania/golem.pal")),
        ("skeleton", embedded!("castlevania/j_golem.jnt")),
    ],
};
static SHEETS: Files = Files::single(&[embedded!("disgaea/ANM00.DAT")]);
static SWINGS: Files = Files::single(&[embedded!("castlevania-swing/SQUIRE.NDS")]);
static ROOMS: Files = Files {
    main: &[
        embedded!("alfred/ALFRED.1"),
        embedded!("alfred/ALFRED.2"),
        embedded!("alfred/ALFRED.3"),
        embedded!("alfred/ALFRED.5"),
        embedded!("alfred/ALFRED.6"),
        embedded!("alfred/ALFRED.9"),
    ],
    others: &[],
};
static TILES: Files = Files::single(&[embedded!("sc2k/HARBOUR.MIF")]);
static TOWN: Files = Files {
    main: &[embedded!("sc2k-town/TOWN.SC2")],
    others: &[("gfx", embedded!("sc2k-town/LARGE.DAT"))],
};
/// The middle of the town's map. The rest is open sea.
const ISLAND: Rect = Rect::new(1744, 1410, 672, 420);

/// One item of the demo, and how to load it.
struct DemoEntry {
    name: &'static str,
    label: &'static str,
    files: &'static Files,
    /// The item's name within `files`.
    item: &'static str,
    weapon: Option<u16>,
    /// The rectangle to crop the item to, if only some of it is shown.
    view: Option<Rect>,
    /// The options that make the item a fixed scene. A fixed scene ignores the user's game options.
    scene: &'static [(&'static str, &'static str)],
}

const fn entry(
    name: &'static str,
    label: &'static str,
    files: &'static Files,
    item: &'static str,
) -> DemoEntry {
    DemoEntry {
        name,
        label,
        files,
        item,
        weapon: None,
        view: None,
        scene: &[],
    }
}

static ENTRIES: [DemoEntry; 17] = [
    entry("castlevania/knight", "Knight", &KNIGHT, "sprite"),
    entry("disgaea/fighter", "Fighter", &SHEETS, "sprite/1"),
    entry("alfred/room", "Courtyard", &ROOMS, "room/9"),
    entry("sc2k/harbour", "Harbour", &TILES, "sprite/1255"),
    entry("castlevania/golem", "Jointed golem", &GOLEM, "sprite"),
    entry("alfred/walker", "Walker", &ROOMS, "room/9/sprite/0"),
    entry(
        "alfred/cat",
        "Cat, hidden until woken",
        &ROOMS,
        "room/9/sprite/5",
    ),
    entry("sc2k/fire", "Fire", &TILES, "sequence/1396"),
    DemoEntry {
        weapon: Some(9200),
        ..entry("disgaea/sword", "Sword", &SHEETS, "sprite/9200")
    },
    DemoEntry {
        weapon: Some(9700),
        ..entry("disgaea/staff", "Staff", &SHEETS, "sprite/9700")
    },
    DemoEntry {
        view: Some(ISLAND),
        ..entry("sc2k/town", "Island town", &TOWN, "city/large")
    },
    DemoEntry {
        scene: &[("weapon", "1")],
        ..entry("castlevania/swing", "A sabre's swing", &SWINGS, "player/0")
    },
    DemoEntry {
        scene: &[("alfred", "104,352,right"), ("walk-to", "520,296")],
        ..entry(
            "alfred/stroll",
            "A stroll behind the pillar",
            &ROOMS,
            "room/9",
        )
    },
    DemoEntry {
        scene: &[("alfred", "330,350,down"), ("talk", "alfred")],
        ..entry("alfred/speech", "A few words", &ROOMS, "room/9")
    },
    entry(
        "castlevania/squire",
        "Squire, who takes a weapon",
        &SWINGS,
        "player/0",
    ),
    DemoEntry {
        weapon: Some(1),
        ..entry("castlevania/sabre", "Sabre", &SWINGS, "weapon/1")
    },
    DemoEntry {
        weapon: Some(2),
        ..entry("castlevania/axe", "Axe", &SWINGS, "weapon/2")
    },
];

impl DemoEntry {
    /// Opens the entry's files. The embedded files are used wherever `options` gives none.
    fn open(&self, options: &Options) -> Result<Game> {
        let mut options = options.clone();
        if !self.scene.is_empty() {
            options = GameOption::all().fold(options, |options, it| options.unset(it.name()));
        }
        for (name, text) in self.scene {
            options = options.set(name, text)?;
        }
        for (name, file) in self.files.others {
            if options.files(name).next().is_none() {
                options = options.set_file(name, file.input())?;
            }
        }
        options.check_combinations()?;
        // Replacements go unchecked, because each entry has only some of the demo's files.
        Game::open_unchecked(self.files.input(), options.with_journal(Journal::default()))
    }
}

/// The demo's catalog. Its options say which of the demo's files are replaced.
struct DemoCatalog(Options);

impl DemoCatalog {
    fn entry(name: &str) -> Option<&'static DemoEntry> {
        ENTRIES.iter().find(|entry| entry.name == name)
    }

    /// Opens the named entry and passes it to `read`. Returns `None` if no entry has this name.
    fn with_entry<T>(
        name: &str,
        options: &Options,
        read: impl FnOnce(Game, &DemoEntry) -> Result<T>,
    ) -> Result<Option<T>> {
        Self::entry(name)
            .map(|entry| read(entry.open(options)?, entry))
            .transpose()
    }
}

impl Catalog for DemoCatalog {
    fn title(&self) -> &str {
        "retrocel demo"
    }

    fn edition(&self) -> String {
        "original art in all four games' formats".to_owned()
    }

    fn options(&self) -> &'static [GameOption] {
        &[]
    }

    fn options_of(&self, name: &str) -> &'static [GameOption] {
        let found = Self::with_entry(name, &Options::new(), |game, it| {
            Ok(if it.scene.is_empty() {
                game.options_of(it.item)
            } else {
                &[]
            })
        });
        found.ok().flatten().unwrap_or_default()
    }

    /// Warns of the options that a fixed scene ignores. For any other entry, the game that was
    /// opened for it has already warned of unread options.
    fn unused_option_warnings(&self, name: &str, options: &Options) -> Vec<Warning> {
        let is_scene = Self::entry(name).is_some_and(|it| !it.scene.is_empty());
        let warning = |given| {
            Warning::skipped(message!(
                given,
                " does nothing for ",
                name,
                ", which is a set scene"
            ))
        };
        options
            .given()
            .into_iter()
            .filter(|_| is_scene)
            .map(warning)
            .collect()
    }

    fn can_equip(&self, name: &str, weapon: Weapon) -> bool {
        let weapon = ENTRIES.iter().find(|it| it.weapon == Some(weapon.sprite));
        Self::entry(name)
            .zip(weapon)
            .is_some_and(|(it, weapon)| std::ptr::eq(it.files, weapon.files))
    }

    fn patch(&self, name: &str, edits: &[Edit]) -> Result<Option<FilePatch>> {
        Self::with_entry(name, &self.0, |game, it| game.patch(it.item, edits))
    }

    fn later_files(&self, options: &Options) -> Vec<String> {
        let games = ENTRIES.iter().flat_map(|entry| entry.open(options));
        games.flat_map(|game| game.replaceable_files()).collect()
    }

    fn has_default_item(&self) -> bool {
        true
    }

    fn list(&self) -> Listing {
        let item = |entry: &DemoEntry| {
            Item::new(entry.name, entry.label)
                .with_weapon(entry.weapon.map(|id| Weapon::new(id, 0)))
        };
        Listing {
            items: ENTRIES.iter().map(item).collect(),
            skipped: Vec::new(),
        }
    }

    fn load(&self, name: &str, options: &Options) -> Result<Option<Asset>> {
        Self::with_entry(name, options, |game, entry| {
            let asset = game.load(entry.item)?;
            Ok(entry.view.into_iter().fold(asset, Asset::cropped))
        })
    }

    fn city(&self, name: &str, options: &Options) -> Result<Option<City>> {
        let city = Self::with_entry(name, options, |game, entry| {
            let city = game.unpainted_city(entry.item, game.options())?;
            Ok(city.map(|city| entry.view.into_iter().fold(city, City::cropped)))
        });
        Ok(city?.flatten())
    }

    fn flat_city(&self, options: &Options) -> Result<Option<City>> {
        Self::with_entry("sc2k/town", options, |game, _| game.flat_city())
    }

    fn hydrate(&self, name: &str, options: &Options, address: Address) -> Result<Option<Vec<u8>>> {
        Self::with_entry(name, options, |game, it| {
            let (bytes, warnings) = game.hydrate_with_warnings(it.item, address)?;
            let journal = options.access().journal;
            warnings.into_iter().for_each(|it| journal.warn(name, it));
            Ok(bytes)
        })
    }
}

impl Game {
    /// Returns the built-in demo, which needs no files.
    ///
    /// Its items include `castlevania/knight`, `disgaea/fighter`, `alfred/room`, `sc2k/harbour` and
    /// `sc2k/town`.
    pub fn demo() -> Self {
        Self::demo_of(Options::new())
    }

    /// Returns the demo with the file replacements in `options`. All other options are ignored.
    ///
    /// # Errors
    /// Fails if a replacement cannot be opened, or if the demo has no file of that name.
    #[doc(hidden)]
    pub fn demo_with(options: &Options) -> Result<Self> {
        let options = Options::new().with_replacements_of(options);
        Self::demo_of(options.with_replacements_open()?).check_replacements()
    }

    fn demo_of(options: Options) -> Self {
        let catalog = Box::new(DemoCatalog(options.clone()));
        Self::new("the demo".to_owned(), None, catalog, options)
    }
}
