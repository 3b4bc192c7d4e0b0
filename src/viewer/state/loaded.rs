//! Loads one item, for the stage or for a thumbnail.

use std::sync::Arc;

use crate::formats::TilePlace;
use crate::options::WEAPON;
use crate::{
    Asset, AssetKind, City, Error, ErrorKind, Game, GameOption, Hint, Item, Options, Result, Weapon,
};

#[derive(Clone)]
pub struct Loaded {
    pub item: String,
    /// All the options that the item was loaded with.
    pub options: Options,
    pub asset: Asset,
    /// The reason why the item has plain blocks in place of its art.
    pub missing_art: Option<Error>,
    /// The map, if the item is a city.
    pub city: Option<Arc<City>>,
    /// The item as it is without the mod, if the game has a mod.
    pub original: Option<Asset>,
    /// The places where a city draws tiles that the mod has changed.
    pub changed_tiles: Arc<[TilePlace]>,
    /// Whether the held weapon has another colouring after the current one.
    pub has_next_coloring: bool,
}

impl Loaded {
    /// Loads an item. Options that it does not read are dropped, such as a city's rotation when the
    /// item is a tile.
    pub fn new(game: &Game, item: &str, options: Options) -> Result<Self> {
        let declared = game.options_of(item);
        let is_unread = |option: &GameOption| declared.iter().all(|it| it.name() != option.name());
        let unread = GameOption::all()
            .filter(is_unread)
            .filter(|it| !it.is_read_on_opening());
        let options = unread.fold(options, |options, option| options.unset(option.name()));
        let (asset, missing_art) = load(game, item, &options.clone().record_fields(true))?;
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
        // Only loading shows whether a colour row exists, because a missing row causes a warning.
        let next = options.value::<Weapon>(WEAPON).and_then(|it| {
            let next = options
                .clone()
                .weapon(Weapon::new(it.sprite, it.row.checked_add(1)?));
            game.load_with(item, &next).ok()
        });
        let is_known = |warning| asset.warnings().contains(warning);
        let has_next_coloring = next
            .as_ref()
            .is_some_and(|it| it.warnings().iter().all(is_known));
        Ok(Self {
            item: item.to_owned(),
            has_next_coloring,
            options,
            asset,
            missing_art,
            city,
            original,
            changed_tiles: changed_tiles.unwrap_or_default().into(),
        })
    }
}

/// Loads an asset. If it only lacks files that an option could supply, it is loaded without them
/// and returned with the error that says so.
fn load(game: &Game, item: &str, options: &Options) -> Result<(Asset, Option<Error>)> {
    let options = options.clone().record_patches(true);
    let names_an_option =
        |error: &Error| (error.message().hints()).any(|hint| matches!(hint, Hint::Option { .. }));
    match game.load_with(item, &options) {
        Err(missing_art)
            if missing_art.kind() == ErrorKind::Missing && names_an_option(&missing_art) =>
        {
            let asset = game.load_with(item, &options.art_is_optional(true));
            Ok((asset.map_err(|_| missing_art.clone())?, Some(missing_art)))
        }
        loaded => loaded.map(|asset| (asset, None)),
    }
}

/// Loads the item at this position, with those of the stage's options that apply to it.
pub fn load_for_gallery(game: &Game, item: usize, options: &Options) -> Result<Asset> {
    let name = game.items()[item].name();
    Ok(load(game, name, &portable_options(game, name, options.clone()))?.0)
}

/// Returns `options`, which were chosen for another item, without those that do not apply to
/// `item`.
pub fn portable_options(game: &Game, item: &str, options: Options) -> Options {
    // A weapon that the game does not list may come from another file.
    let is_wrong_weapon =
        held_item(game, &options).is_some_and(|held| game.weapons_for(item).all(|it| it != held));
    let dropped = GameOption::all()
        .filter(GameOption::is_of_one_item)
        .chain(is_wrong_weapon.then_some(WEAPON));
    dropped.fold(options, |options, option| options.unset(option.name()))
}

fn held_item<'a>(game: &'a Game, options: &Options) -> Option<&'a Item> {
    let held: Weapon = options.value(WEAPON)?;
    (game.items().iter()).find(|it| it.weapon().is_some_and(|it| it.sprite == held.sprite))
}
