//! Options, games and assets.

use retrocel::{Address, GameOption, OptionKind};
use retrocel_web_files::Entry;
use wasm_bindgen::prelude::*;

use crate::Result;
use crate::city::City;
use crate::values::{self, list, to_js};

#[wasm_bindgen]
#[derive(Default)]
pub struct Options(retrocel::Options);

#[wasm_bindgen]
impl Options {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn takes_files(name: &str) -> bool {
        let takes_files =
            |option: GameOption| matches!(option.kind(), OptionKind::File | OptionKind::Files);
        GameOption::all()
            .filter(|option| option.name() == name)
            .any(takes_files)
    }

    pub fn takes_address(name: &str) -> bool {
        GameOption::all().any(|option| option.name() == name && option.is_address())
    }

    pub fn art_is_optional(self, is_optional: bool) -> Self {
        Self(self.0.art_is_optional(is_optional))
    }

    pub fn unset(self, name: &str) -> Self {
        Self(self.0.unset(name))
    }

    pub fn set(self, name: &str, text: &str) -> Result<Self> {
        Ok(Self(self.0.set(name, text)?))
    }

    pub fn set_file(self, name: &str, file: Entry) -> Result<Self> {
        Ok(Self(self.0.set_file(name, file.into_input())?))
    }
}

#[wasm_bindgen]
pub struct Game(retrocel::Game);

#[wasm_bindgen]
impl Game {
    pub fn demo() -> Self {
        Self(retrocel::Game::demo())
    }

    pub fn open(input: Entry, options: Options) -> Result<Self> {
        Ok(Self(retrocel::Game::open_with(
            input.into_input(),
            options.0,
        )?))
    }

    pub fn title(&self) -> String {
        self.0.title().to_owned()
    }

    pub fn edition(&self) -> String {
        self.0.edition()
    }

    pub fn options(&self) -> Options {
        Options(self.0.options().clone())
    }

    #[wasm_bindgen(unchecked_return_type = "values.Item[]")]
    pub fn items(&self) -> JsValue {
        list::<_, values::Item>(self.0.items())
    }

    #[wasm_bindgen(unchecked_return_type = "values.Item | undefined")]
    pub fn default_item(&self) -> JsValue {
        to_js(&self.0.default_item().map(values::Item::from))
    }

    #[wasm_bindgen(unchecked_return_type = "values.Warning[]")]
    pub fn warnings(&self) -> JsValue {
        list::<_, values::Warning>(&self.0.warnings())
    }

    #[wasm_bindgen(unchecked_return_type = "values.Warning[]")]
    pub fn skipped(&self) -> JsValue {
        list::<_, values::Warning>(self.0.skipped())
    }

    pub fn load(&self, item: &str, options: Options) -> Result<Asset> {
        Ok(Asset(self.0.load_with(item, &options.0)?))
    }

    pub fn city(&self, item: &str) -> Result<City> {
        Ok(City(self.0.city(item)?))
    }

    pub fn flat_city(&self) -> Result<City> {
        Ok(City(self.0.flat_city()?))
    }

    pub fn hydrate(&self, item: &str, address: u32) -> Result<Vec<u8>> {
        Ok(self.0.hydrate(item, Address(address))?)
    }
}

#[wasm_bindgen]
pub struct Asset(pub(crate) retrocel::Asset);

#[wasm_bindgen]
impl Asset {
    #[wasm_bindgen(unchecked_return_type = "values.AssetKind")]
    pub fn kind(&self) -> String {
        values::camel_case(self.0.kind().name())
    }

    #[wasm_bindgen(unchecked_return_type = "values.TickRate")]
    pub fn rate(&self) -> JsValue {
        to_js(&values::TickRate::from(self.0.rate()))
    }

    #[wasm_bindgen(unchecked_return_type = "values.Animation[]")]
    pub fn animations(&self) -> JsValue {
        list::<_, values::Animation>(self.0.animations())
    }

    pub fn animation_named(&self, name: &str) -> Option<u32> {
        self.0.animation_named(name).map(|animation| animation.0)
    }

    pub fn featured_animation(&self) -> u32 {
        self.0.featured_animation().0
    }

    pub fn featured_frame(&self) -> Option<u32> {
        self.0.featured_frame().map(|frame| frame.0)
    }

    #[wasm_bindgen(unchecked_return_type = "values.Rect")]
    pub fn natural_view(&self) -> Result<JsValue> {
        let mut player = retrocel::Player::featured(&self.0);
        let mut view = player.natural_view();
        for animation in 0..self.0.animations().len() as u32 {
            player.play(animation)?;
            view = view.union(player.natural_view());
        }
        for frame in 0..self.0.frames().len() as u32 {
            // A swing has no stored frames to show.
            if player.show_frame(frame).is_ok() {
                view = view.union(player.natural_view());
            }
        }
        Ok(to_js(&values::Rect::from(view)))
    }

    pub fn frame_count(&self) -> usize {
        self.0.frames().len()
    }

    pub fn variant_count(&self) -> u32 {
        self.0.variant_count()
    }

    #[wasm_bindgen(unchecked_return_type = "values.Warning[]")]
    pub fn warnings(&self) -> JsValue {
        list::<_, values::Warning>(self.0.warnings())
    }
}
