//! The built-in demo: art of our own, stored in each game's formats and read by the real parsers.

use crate::asset::{Asset, Edit};
use crate::error::{Result, Warning};
use crate::file_patch::FilePatch;
use crate::formats::{Catalog, City, Item, Listing};
use crate::game::Game;
use crate::geometry::Rect;
use crate::message::message;
use crate::options::{Address, GameOption, Options, Weapon};
use crate::source::{Input, Journal};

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

/// The files of one item. Castlevania keeps pages, palette and skeleton apart from the sprite.
struct Files {
    /// One file, or the files of one folder.
    main: &'static [File],
    /// Each with the name of the option that takes it.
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

struct Exhibit {
    name: &'static str,
    label: &'static str,
    files: &'static Files,
    /// Its name within those files.
    item: &'static str,
    weapon: Option<u16>,
    /// The part of it that is shown, if not all.
    view: Option<Rect>,
    /// The options that make it a set scene. With any, it reads no others.
    scene: &'static [(&'static str, &'static str)],
}

const fn exhibit(
    name: &'static str,
    label: &'static str,
    files: &'static Files,
    item: &'static str,
) -> Exhibit {
    Exhibit {
        name,
        label,
        files,
        item,
        weapon: None,
        view: None,
        scene: &[],
    }
}

static EXHIBITS: [Exhibit; 17] = [
    exhibit("castlevania/knight", "Knight", &KNIGHT, "sprite"),
    exhibit("disgaea/fighter", "Fighter", &SHEETS, "sprite/1"),
    exhibit("alfred/room", "Courtyard", &ROOMS, "room/9"),
    exhibit("sc2k/harbour", "Harbour", &TILES, "sprite/1255"),
    exhibit("castlevania/golem", "Jointed golem", &GOLEM, "sprite"),
    exhibit("alfred/walker", "Walker", &ROOMS, "room/9/sprite/0"),
    exhibit(
        "alfred/cat",
        "Cat, hidden until woken",
        &ROOMS,
        "room/9/sprite/5",
    ),
    exhibit("sc2k/fire", "Fire", &TILES, "sequence/1396"),
    Exhibit {
        weapon: Some(9200),
        ..exhibit("disgaea/sword", "Sword", &SHEETS, "sprite/9200")
    },
    Exhibit {
        weapon: Some(9700),
        ..exhibit("disgaea/staff", "Staff", &SHEETS, "sprite/9700")
    },
    Exhibit {
        view: Some(ISLAND),
        ..exhibit("sc2k/town", "Island town", &TOWN, "city/large")
    },
    Exhibit {
        scene: &[("weapon", "1")],
        ..exhibit("castlevania/swing", "A sabre's swing", &SWINGS, "player/0")
    },
    Exhibit {
        scene: &[("alfred", "104,352,right"), ("walk-to", "520,296")],
        ..exhibit(
            "alfred/stroll",
            "A stroll behind the pillar",
            &ROOMS,
            "room/9",
        )
    },
    Exhibit {
        scene: &[("alfred", "330,350,down"), ("talk", "alfred")],
        ..exhibit("alfred/speech", "A few words", &ROOMS, "room/9")
    },
    exhibit(
        "castlevania/squire",
        "Squire, who takes a weapon",
        &SWINGS,
        "player/0",
    ),
    Exhibit {
        weapon: Some(1),
        ..exhibit("castlevania/sabre", "Sabre", &SWINGS, "weapon/1")
    },
    Exhibit {
        weapon: Some(2),
        ..exhibit("castlevania/axe", "Axe", &SWINGS, "weapon/2")
    },
];

impl Exhibit {
    /// Opens its files, which fill in whatever `options` leaves out.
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
        options.check_partners()?;
        // Each exhibit has only some of the files that may be replaced.
        Game::open_unchecked(self.files.input(), options.noting_in(Journal::default()))
    }
}

/// It holds the options that say which of its files are replaced.
struct Demo(Options);

impl Demo {
    fn exhibit(name: &str) -> Option<&'static Exhibit> {
        EXHIBITS.iter().find(|exhibit| exhibit.name == name)
    }

    fn with<T>(
        name: &str,
        options: &Options,
        read: impl FnOnce(Game, &Exhibit) -> Result<T>,
    ) -> Result<Option<T>> {
        Self::exhibit(name)
            .map(|exhibit| read(exhibit.open(options)?, exhibit))
            .transpose()
    }
}

impl Catalog for Demo {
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
        let found = Self::with(name, &Options::new(), |game, it| {
            Ok(if it.scene.is_empty() {
                game.options_of(it.item)
            } else {
                &[]
            })
        });
        found.ok().flatten().unwrap_or_default()
    }

    /// An exhibit's own game has warned of those that it was given.
    fn unread(&self, name: &str, options: &Options) -> Vec<Warning> {
        let is_scene = Self::exhibit(name).is_some_and(|it| !it.scene.is_empty());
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

    fn fits(&self, name: &str, weapon: Weapon) -> bool {
        let weapon = EXHIBITS.iter().find(|it| it.weapon == Some(weapon.sprite));
        Self::exhibit(name)
            .zip(weapon)
            .is_some_and(|(it, weapon)| std::ptr::eq(it.files, weapon.files))
    }

    fn patch(&self, name: &str, edits: &[Edit]) -> Result<Option<FilePatch>> {
        Self::with(name, &self.0, |game, it| game.patch(it.item, edits))
    }

    fn later_files(&self, options: &Options) -> Vec<String> {
        let games = EXHIBITS.iter().flat_map(|exhibit| exhibit.open(options));
        games.flat_map(|game| game.replaceable_files()).collect()
    }

    fn has_default_item(&self) -> bool {
        true
    }

    fn list(&self) -> Listing {
        let item = |exhibit: &Exhibit| {
            Item::new(exhibit.name, exhibit.label)
                .with_weapon(exhibit.weapon.map(|id| Weapon::new(id, 0)))
        };
        Listing {
            items: EXHIBITS.iter().map(item).collect(),
            skipped: Vec::new(),
        }
    }

    fn load(&self, name: &str, options: &Options) -> Result<Option<Asset>> {
        Self::with(name, options, |game, exhibit| {
            let asset = game.load(exhibit.item)?;
            Ok(exhibit.view.into_iter().fold(asset, Asset::cropped))
        })
    }

    fn city(&self, name: &str, options: &Options) -> Result<Option<City>> {
        let city = Self::with(name, options, |game, exhibit| {
            let city = game.unpainted_city(exhibit.item, game.options())?;
            Ok(city.map(|city| exhibit.view.into_iter().fold(city, City::cropped)))
        });
        Ok(city?.flatten())
    }

    fn flat_city(&self, options: &Options) -> Result<Option<City>> {
        Self::with("sc2k/town", options, |game, _| game.flat_city())
    }

    fn hydrate(&self, name: &str, options: &Options, address: Address) -> Result<Option<Vec<u8>>> {
        Self::with(name, options, |game, it| {
            let (bytes, warnings) = game.hydrate_with_warnings(it.item, address)?;
            let journal = options.access().journal;
            warnings.into_iter().for_each(|it| journal.warn(name, it));
            Ok(bytes)
        })
    }
}

impl Game {
    /// The built-in demo, which needs no files. Its items include `castlevania/knight`,
    /// `disgaea/fighter`, `alfred/room`, `sc2k/harbour` and `sc2k/town`.
    pub fn demo() -> Self {
        Self::demo_of(Options::new())
    }

    /// Returns the demo with the files that `options` replaces. It takes no other option on opening.
    ///
    /// # Errors
    /// If such a file cannot be opened, or the demo has none of that name.
    #[doc(hidden)]
    pub fn demo_with(options: &Options) -> Result<Self> {
        let options = Options::new().replacing_as(options);
        Self::demo_of(options.with_replacements_open()?).checked()
    }

    fn demo_of(options: Options) -> Self {
        let catalog = Box::new(Demo(options.clone()));
        Self::new("the demo".to_owned(), None, catalog, options)
    }
}
