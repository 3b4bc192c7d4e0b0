//! The built-in demo: art of our own, stored in each game's formats and read by the real parsers.

use crate::asset::Asset;
use crate::error::{Result, Warning};
use crate::formats::{Catalog, Item, Listing};
use crate::game::Game;
use crate::geometry::Rect;
use crate::options::{Address, GameOption, Options, Weapon};
use crate::source::Input;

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
    main: File,
    /// Each with the name of the option that takes it.
    others: &'static [(&'static str, File)],
}

impl Files {
    const fn single(main: File) -> Self {
        Self { main, others: &[] }
    }
}

static KNIGHT: Files = Files {
    main: embedded!("castlevania/p_knight.dat"),
    others: &[
        ("gfx", embedded!("castlevania/f_knight0.dat")),
        ("palette", embedded!("castlevania/knight.pal")),
    ],
};
static GOLEM: Files = Files {
    main: embedded!("castlevania/p_golem.dat"),
    others: &[
        ("gfx", embedded!("castlevania/f_golem0.dat")),
        ("palette", embedded!("castlevania/golem.pal")),
        ("skeleton", embedded!("castlevania/j_golem.jnt")),
    ],
};
static SHEETS: Files = Files::single(embedded!("disgaea/ANM00.DAT"));
static ROOMS: Files = Files::single(embedded!("alfred/ALFRED.1"));
static TILES: Files = Files::single(embedded!("sc2k/HARBOUR.MIF"));
static TOWN: Files = Files {
    main: embedded!("sc2k-town/TOWN.SC2"),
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
    }
}

static EXHIBITS: [Exhibit; 11] = [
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
];

impl Exhibit {
    /// Opens its files, which fill in whatever `options` leaves out.
    fn open(&self, options: &Options) -> Result<Game> {
        let mut options = options.clone();
        for (name, file) in self.files.others {
            if options.files(name).next().is_none() {
                options = options.set_file(name, file.input())?;
            }
        }
        Game::open_with(self.files.main.input(), options)
    }
}

struct Demo;

impl Demo {
    fn with<T>(
        name: &str,
        options: &Options,
        read: impl FnOnce(Game, &Exhibit) -> Result<T>,
    ) -> Result<Option<T>> {
        let found = EXHIBITS.iter().find(|exhibit| exhibit.name == name);
        found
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
            Ok(game.options_of(it.item))
        });
        found.ok().flatten().unwrap_or_default()
    }

    /// Each exhibit's own game has warned of them.
    fn unread(&self, _: &str, _: &Options) -> Vec<Warning> {
        Vec::new()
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

    fn hydrate(&self, name: &str, options: &Options, address: Address) -> Result<Option<Vec<u8>>> {
        Self::with(name, options, |game, it| game.hydrate(it.item, address))
    }
}

impl Game {
    /// The built-in demo, which needs no files. Its items include `castlevania/knight`,
    /// `disgaea/fighter`, `alfred/room`, `sc2k/harbour` and `sc2k/town`.
    pub fn demo() -> Self {
        Self::new("the demo".to_owned(), Box::new(Demo), Options::new())
    }
}
