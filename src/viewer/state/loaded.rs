//! One item as it was loaded, for the stage or for a thumbnail.

use std::sync::Arc;

use crate::formats::TilePlace;
use crate::options::WEAPON;
use crate::{
    Asset, AssetKind, City, Error, ErrorKind, Game, GameOption, Hint, Item, Options, Result, Weapon,
};

#[derive(Clone)]
pub struct Loaded {
    pub item: String,
    /// All the options that it was loaded with.
    pub options: Options,
    pub asset: Asset,
    /// Why it has plain blocks in place of its art.
    pub lack: Option<Error>,
    /// A city's squares.
    pub city: Option<Arc<City>>,
    /// The item as it is without the mod, if the game has one.
    pub original: Option<Asset>,
    /// Where a city draws the tiles that the mod has changed.
    pub changed_tiles: Arc<[TilePlace]>,
    /// Whether the weapon that it holds has a further colouring.
    pub has_next_colouring: bool,
}

impl Loaded {
    /// Drops the options that the item does not read, such as a city's turn for a tile.
    pub fn new(game: &Game, item: &str, options: Options) -> Result<Self> {
        let declared = game.options_of(item);
        let is_unread = |option: &GameOption| declared.iter().all(|it| it.name() != option.name());
        let unread = GameOption::all()
            .filter(is_unread)
            .filter(|it| !it.is_read_on_opening());
        let options = unread.fold(options, |options, option| options.unset(option.name()));
        let (asset, lack) = load(game, item, &options.clone().record_fields(true))?;
        let city = match asset.kind() {
            AssetKind::City => game.unpainted_city(item, &options)?.map(Arc::new),
            _ => None,
        };
        let original = game.original();
        let stock = city.as_ref().and(original);
        let stock = stock.and_then(|game| game.unpainted_city(item, &options).ok()?);
        let changed_tiles = city
            .as_ref()
            .zip(stock)
            .map(|(city, it)| city.changed_tiles(&it));
        let original = original.and_then(|game| Some(load(game, item, &options).ok()?.0));
        // Only a load tells whether a colour row exists: one that does not brings a warning.
        let next = options.value::<Weapon>(WEAPON).and_then(|it| {
            let next = options
                .clone()
                .weapon(Weapon::new(it.sprite, it.row.checked_add(1)?));
            game.load_with(item, &next).ok()
        });
        let is_known = |warning| asset.warnings().contains(warning);
        let has_next_colouring = next
            .as_ref()
            .is_some_and(|it| it.warnings().iter().all(is_known));
        Ok(Self {
            item: item.to_owned(),
            has_next_colouring,
            options,
            asset,
            lack,
            city,
            original,
            changed_tiles: changed_tiles.unwrap_or_default().into(),
        })
    }
}

/// An item that only lacks files which an option can give is loaded without them, and with the reason.
fn load(game: &Game, item: &str, options: &Options) -> Result<(Asset, Option<Error>)> {
    let options = options.clone().record_patches(true);
    let names_an_option =
        |error: &Error| (error.message().hints()).any(|hint| matches!(hint, Hint::Option { .. }));
    match game.load_with(item, &options) {
        Err(lack) if lack.kind() == ErrorKind::Missing && names_an_option(&lack) => {
            let asset = game.load_with(item, &options.art_is_optional(true));
            Ok((asset.map_err(|_| lack.clone())?, Some(lack)))
        }
        loaded => loaded.map(|asset| (asset, None)),
    }
}

/// Loads the item at this position, with those of the stage's options that make sense for it.
pub fn load_for_gallery(game: &Game, item: usize, options: &Options) -> Result<Asset> {
    let name = game.items()[item].name();
    Ok(load(game, name, &carried_to(game, name, options.clone()))?.0)
}

/// Returns those of one item's options that still make sense for another.
pub fn carried_to(game: &Game, item: &str, options: Options) -> Options {
    // A weapon that the game does not list may come from another file.
    let misfits =
        held_item(game, &options).is_some_and(|held| game.weapons_for(item).all(|it| it != held));
    let dropped = GameOption::all()
        .filter(GameOption::is_of_one_item)
        .chain(misfits.then_some(WEAPON));
    dropped.fold(options, |options, option| options.unset(option.name()))
}

fn held_item<'a>(game: &'a Game, options: &Options) -> Option<&'a Item> {
    let held: Weapon = options.value(WEAPON)?;
    (game.items().iter()).find(|it| it.weapon().is_some_and(|it| it.sprite == held.sprite))
}
