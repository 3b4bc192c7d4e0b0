//! Measures a SimCity 2000 city that is built up from edge to edge, with art of the retail sizes.

use std::path::Path;
use std::process::Command;

use retrocel::{
    Asset, Camera, Canvas, CpuRenderer, DrawList, Game, Image, PixelOrder, Player, Rect, Shot,
    export,
};
use retrocel_fixtures::sc2k::city::{City, SIDE};
use retrocel_fixtures::sc2k::samples;
use retrocel_fixtures::{Rng, write_files};

use crate::first_picture::peak_kib;
use crate::{median, time};

/// The environment variable that makes this program the child process whose memory is measured. Its
/// value is the city's path.
pub const CITY_VARIABLE: &str = "RETROCEL_CITY_PNG";

fn load(path: &Path) -> Asset {
    Game::open(path).unwrap().load("city/large").unwrap()
}

/// Makes the whole large PNG, and prints the peak of resident memory.
pub fn measured_process(path: &Path) {
    let (player, mut list) = (Player::new(&load(path)), DrawList::new());
    player.draw(&mut list);
    let picture = Shot::new(player.natural_view()).draw(&list).unwrap();
    assert!(!export::png(&picture).unwrap().is_empty());
    print!(
        "{}",
        peak_kib().map_or("unknown".to_owned(), |kib| format!("{:.0}", kib / 1024.0))
    );
}

/// Returns the milliseconds taken to tick, list and draw a view of the middle of the map.
fn frame(asset: &Asset, [width, height]: [u32; 2]) -> f64 {
    let (mut player, mut list, mut renderer) =
        (Player::new(asset), DrawList::new(), CpuRenderer::new());
    let mut pixels = vec![0; 4 * (width * height) as usize];
    let mut canvas = Canvas::new(&mut pixels, width, height, PixelOrder::Rgba).unwrap();
    let camera = Camera::at([2080 - width as i32 / 2, 1640 - height as i32 / 2]);
    let taken = median(101, || {
        time(|| {
            player.advance(1);
            list.clear();
            player.draw(&mut list);
            renderer.draw_on([0, 0, 0, 255], &list, camera, &mut canvas);
        })
    });
    taken.as_secs_f64() * 1e3
}

/// Prints what it costs to place a building and get the new asset, and to hide a sprite.
fn changes(path: &Path) {
    let loading = median(15, || time(|| load(path))).as_secs_f64();
    println!(
        "{:<12}{:>11}{:>12}{:>17}{:>13}",
        "Placing", "median ms", "99th ms", "load over 99th", "most images"
    );
    let rng = &mut Rng::new(1);
    for (side, tiles) in [
        (1, 112..=139),
        (2, 140..=173),
        (3, 174..=197),
        (4, 251..=255),
    ] {
        let mut city = Game::open(path).unwrap().city("city/large").unwrap();
        let (mut times, mut most) = (Vec::new(), 0);
        for _ in 0..300 {
            let (old, square) = (city.asset(), [rng.range(0..=124), rng.range(3..=127)]);
            let tile = rng.range(tiles.clone());
            times.push(time(|| {
                city.place(square, tile).map(|()| city.asset()).unwrap()
            }));
            let is_new = |new: &&Image| {
                old.images()
                    .iter()
                    .all(|it| it.identity() != new.identity())
            };
            most = city
                .asset()
                .images()
                .iter()
                .filter(is_new)
                .count()
                .max(most);
        }
        times.sort();
        let [usual, high] = [150, 296].map(|rank| times[rank].as_secs_f64());
        let name = format!("{side} by {side}");
        println!(
            "{name:<12}{:>11.2}{:>12.2}{:>17.0}{most:>13}",
            usual * 1e3,
            high * 1e3,
            loading / high
        );
    }
    let mut city = Game::open(path).unwrap().city("city/large").unwrap();
    let (scenery, mut list) = (Player::new(&city.asset()), DrawList::new());
    let hiding = median(301, || {
        let place = [(); 2].map(|()| f32::from(rng.range(0..=127_u8)));
        let area = Rect::new(-16, -32, 32, 32).translated(city.position_at(place));
        list.clear();
        time(|| city.draw_front(&scenery, place, area, &mut list))
    });
    println!(
        "Hiding a sprite of 32x32: {:.3} ms",
        hiding.as_secs_f64() * 1e3
    );
}

pub fn run() {
    let (full, sprites) = samples::full_city(1);
    let (mut burning, rng) = (full.clone(), &mut Rng::new(1));
    (0..200).for_each(|_| burning.at(rng.below(SIDE), rng.below(SIDE)).overlay = 255);
    let cities = [
        ("bare", City::default(), SIDE * SIDE),
        ("full", full, sprites),
        ("200 fires", burning, sprites + 200),
    ];
    let folder = tempfile::tempdir().unwrap();
    write_files(folder.path(), &samples::whole_game(1, 1)).unwrap();
    println!(
        "{:<12}{:>9}{:>9}{:>12}{:>13}{:>12}{:>14}",
        "", "sprites", "load ms", "images MiB", "640x400 ms", "1920x1080", "PNG peak MiB"
    );
    for (name, city, sprites) in &cities {
        let path = folder.path().join("CITY.SC2");
        std::fs::write(&path, city.encode()).unwrap();
        let millis = median(15, || time(|| load(&path))).as_secs_f64() * 1e3;
        let asset = load(&path);
        let bytes: usize = asset
            .images()
            .iter()
            .map(|image| image.indices().len())
            .sum();
        let (images, [small, large]) = (
            bytes as f64 / f64::from(1 << 20),
            [[640, 400], [1920, 1080]].map(|view| frame(&asset, view)),
        );
        let process = Command::new(std::env::current_exe().unwrap())
            .env(CITY_VARIABLE, &path)
            .output();
        let peak = String::from_utf8(process.unwrap().stdout).unwrap();
        println!(
            "{name:<12}{sprites:>9}{millis:>9.1}{images:>12.1}{small:>13.2}{large:>12.2}{peak:>14}"
        );
    }

    let city = cities[1].1.encode();
    let path = folder.path().join("CITY.SC2");
    std::fs::write(&path, &city).unwrap();
    changes(&path);
    std::fs::remove_file(path).unwrap();
    let saves: Vec<_> = (0..500)
        .map(|n| (format!("CITIES/{n}.SC2"), city.clone()))
        .collect();
    write_files(folder.path(), &saves).unwrap();
    let listed = median(9, || {
        time(|| Game::open(folder.path()).unwrap().items().len())
    });
    println!(
        "Opening and listing an install with 500 cities: {:.1} ms",
        listed.as_secs_f64() * 1e3
    );
}
