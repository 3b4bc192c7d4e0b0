//! Tests saved cities. Each sprite is a rectangle of one index, so a picture shows what stands
//! where.

mod costs;
mod files;
mod ground;
mod installs;
mod maps;
mod things;

use retrocel::glam::IVec2;
use retrocel::{Asset, DrawList, Game, Options, Player, Rect};
use retrocel_fixtures::sc2k::Shape;
use retrocel_fixtures::sc2k::city::City;

use super::archive;
use crate::probe::{at_tick, file};

/// Where the ground of square (10, 20) stands at level 0, in the large size.
const X: i32 = 2064 - 160;
const Y: i32 = 640 + 240;

fn edited(edit: impl FnOnce(&mut City)) -> City {
    let mut city = City::default();
    edit(&mut city);
    city
}

/// Returns options that use `shapes` as the art. The ground is transparent unless `shapes` has
/// some.
fn art(shapes: &[Shape]) -> Options {
    let clear = [256, 756, 1256].map(|id| Shape::new(id, 1, &[None]));
    Options::new().gfx(file(archive([&clear, shapes].concat())))
}

fn load(city: &City, size: &str, options: Options) -> Asset {
    let game = Game::open_with(file(city.encode()), options).unwrap();
    game.load(&format!("city/{size}")).unwrap()
}

fn large(city: &City, shapes: &[Shape]) -> Player {
    at_tick(&load(city, "large", art(shapes)), 0)
}

/// Returns a rectangle of 4 by 3 whose index is the low byte of its tile.
fn marker(id: u16) -> Shape {
    Shape::solid(id, 4, 3, (id % 500) as u8)
}

/// Returns the smallest rectangle around every pixel of this index.
fn extent(player: &Player, index: u8) -> Rect {
    let mut list = DrawList::new();
    player.draw(&mut list);
    let mut extent = Rect::default();
    for part in list
        .parts()
        .filter(|part| part.image().indices().contains(&index))
    {
        let (image, width) = (part.image(), part.image().size().x as i32);
        for (n, (&shown, is_drawn)) in (0..).zip(image.indices().iter().zip(image.mask())) {
            if is_drawn && shown == index {
                let pixel = part.bounds().min() + IVec2::new(n % width, n / width);
                extent = extent.union(Rect::new(pixel.x, pixel.y, 1, 1));
            }
        }
    }
    extent
}

/// Returns the top left of a [`marker`], or `None` if it does not show.
fn corner(player: &Player, tile: u16) -> Option<[i32; 2]> {
    let extent = extent(player, tile as u8);
    (!extent.is_empty()).then(|| extent.min().to_array())
}
