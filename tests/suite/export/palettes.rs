//! Tests palette files, out and in again, and stored pages.

use retrocel::export::{Export, Format};
use retrocel::{Game, Input, Options, Player, Shot};

use super::decode::{self, Image};
use crate::cli::shell::Shell;

const ITEMS: [&str; 7] = [
    "castlevania/knight",
    "castlevania/golem",
    "disgaea/fighter",
    "alfred/room",
    "alfred/walker",
    "sc2k/town",
    "sc2k/harbour",
];

fn picture(item: &str, palette: Option<(&str, Vec<u8>)>) -> retrocel::Result<Image> {
    let given = palette.map(|(name, bytes)| Input::bytes(name, bytes));
    let options = given.into_iter().fold(Options::new(), Options::palette);
    let player = Player::new(&Game::demo().load_with(item, &options)?);
    Ok(Image::of(&player, &Shot::new(player.natural_view())))
}

fn riff(colors: &[[u8; 4]]) -> Vec<u8> {
    let data = [
        &[0, 3][..],
        &(colors.len() as u16).to_le_bytes(),
        colors.as_flattened(),
    ]
    .concat();
    let size = |len: usize| (len as u32).to_le_bytes();
    let chunks = [
        b"PAL note",
        &size(1)[..],
        b"x\0data",
        &size(data.len()),
        &data,
    ]
    .concat();
    [b"RIFF", &size(chunks.len())[..], &chunks].concat()
}

#[test]
fn an_items_own_palette_changes_nothing_and_an_edited_one_recolours_it_exactly() {
    for item in ITEMS {
        let (player, own) = (
            Player::new(&Game::demo().load(item).unwrap()),
            picture(item, None).unwrap(),
        );
        for format in [Format::Gpl, Format::JascPal, Format::Act] {
            let name = format!("a.{}", format.extension());
            let file = Export::new(format).encode(&player, &name).unwrap().files()[0]
                .1
                .clone();
            assert!(
                picture(item, Some((&name, file))).unwrap() == own,
                "{item}, {name}"
            );
        }
        // No game's own colours have these low bits.
        let changed = |[red, green, blue, alpha]: [u8; 4]| [blue ^ 3, red, green, alpha];
        let colors = Vec::from_iter(player.asset().color_table(0).into_iter().map(changed));
        let recolored = picture(item, Some(("a.pal", riff(&colors)))).unwrap();
        let pairs = own.pixels.iter().zip(&recolored.pixels);
        let solid = Vec::from_iter(pairs.filter(|(old, _)| old[3] == 255));
        let exact = solid
            .iter()
            .filter(|&&(old, new)| changed(*old) == *new)
            .count();
        // Where parts are blended, the result is rounded.
        assert!(
            exact * 10 > solid.len() * 8,
            "{item}: {exact} of {}",
            solid.len()
        );
    }
}

#[test]
fn a_variant_has_its_own_palette_and_pages() {
    let shell = Shell::new();
    shell.ok("export --item disgaea/fighter --variant 1 -o 1.gpl");
    shell.ok("render --item disgaea/fighter --variant 1 -o expected.png");
    shell.ok("render --item disgaea/fighter --palette 1.gpl -o shown.png");
    assert_eq!(shell.read("shown.png"), shell.read("expected.png"));
    let colors = |variant| {
        shell.ok(&format!(
            "export --item disgaea/fighter --variant {variant} --format pages -o p"
        ));
        decode::palette(&shell.read("p/page-0.png")).unwrap()
    };
    assert_ne!(colors(0), colors(1));
}

#[test]
fn pages_hold_the_stored_indices_and_serve_as_palettes() {
    for item in ITEMS {
        let asset = Game::demo().load(item).unwrap();
        let pages = Export::new(Format::Pages)
            .encode(&Player::new(&asset), "p")
            .unwrap();
        assert_eq!(pages.files().len(), asset.stored_images().count());
        for ((_, png), image) in pages.files().iter().zip(asset.stored_images()) {
            assert_eq!(decode::indices(png), image.indices(), "{item}");
            let is_clear = decode::png(png)
                .pixels
                .into_iter()
                .map(|pixel| pixel[3] == 0);
            assert!(
                image
                    .mask()
                    .zip(is_clear)
                    .all(|(is_drawn, is_clear)| is_drawn || is_clear)
            );
        }
        assert_eq!(pages.warnings().len(), usize::from(item == "sc2k/town"));
        if item.starts_with("alfred") {
            let page = Some(("page.png", pages.files()[0].1.clone()));
            assert!(picture(item, page).unwrap() == picture(item, None).unwrap());
        }
    }
}

#[test]
fn editors_write_their_palettes_in_many_ways() {
    let shown = |text: &str| picture("alfred/room", Some(("a", text.into()))).unwrap();
    let expected = shown("GIMP Palette\n1 2 3\n250 251 252\n");
    for text in [
        "\u{FEFF}GIMP Palette\r\nName: 1 2\r\nColumns: 0\r\n#\r\n\r\n  1   2   3\tUntitled\r\n250\t251\t252",
        "GIMP Palette\nChannels: RGBA\n#\n1 2 3 0 clear\n250 251 252 255 white\n",
        "JASC-PAL\r\n0100\r\n2\r\n1 2 3\r\n250 251 252 255\r\n\x1A",
        "JASC-PAL\r0100\r2\r1 2 3\r250 251 252\r",
    ] {
        assert!(shown(text) == expected, "{text:?}");
    }
}

#[test]
fn a_bad_palette_is_refused_with_its_cause_by_every_game() {
    let player = Player::new(&Game::demo().load(ITEMS[0]).unwrap());
    let full_color = Export::new(Format::Apng)
        .encode(&player, "a")
        .unwrap()
        .files()[0]
        .1
        .clone();
    let whole = riff(&[[1, 2, 3, 0]; 16]);
    for (name, bytes, cause) in [
        (
            "a.gpl",
            b"GIMP Palette\n1 2 3\n1 2 256\n".to_vec(),
            "line 3 is not red",
        ),
        (
            "a.gpl",
            b"GIMP Palette\nName: none\n".to_vec(),
            "holds no colour",
        ),
        (
            "a.pal",
            b"JASC-PAL\n0100\n16\n1 2 3\n".to_vec(),
            "has 16 colours, and has 1",
        ),
        ("a.pal", whole[..whole.len() - 1].to_vec(), "the colours"),
        ("a.act", vec![0; 700], "700 bytes"),
        ("a.png", full_color, "has no palette"),
        ("a.txt", b"red, green".to_vec(), ".gpl, .pal or .act"),
    ] {
        for item in ["castlevania/knight", "disgaea/fighter", "sc2k/harbour"] {
            let error = picture(item, Some((name, bytes.clone())))
                .err()
                .unwrap()
                .to_string();
            assert!(
                error.contains(cause) && error.contains(name),
                "{item}: {error}"
            );
        }
    }
    for len in 0..whole.len() {
        assert!(picture(ITEMS[2], Some(("a.pal", whole[..len].to_vec()))).is_err());
    }
}

#[test]
fn a_table_too_long_for_photoshop_is_cut_with_a_warning() {
    let shell = Shell::new();
    shell.write(
        "long.gpl",
        format!("GIMP Palette\n{}", "9 8 7\n".repeat(300)),
    );
    let line = "export --item castlevania/knight --palette long.gpl";
    shell
        .ok(&format!("{line} -o a.act"))
        .says("first 256 of its 300");
    assert_eq!(shell.read("a.act")[765..], [9, 8, 7, 1, 0, 255, 255]);
    shell
        .exits(1, &format!("{line} -o long.gpl"))
        .says("is an input");
}

#[test]
fn a_damaged_palette_is_read_or_refused_by_name() {
    let (game, rng) = (Game::demo(), &mut retrocel_fixtures::Rng::new(1));
    let player = Player::new(&game.load(ITEMS[0]).unwrap());
    let formats = [Format::Gpl, Format::JascPal, Format::Act, Format::Pages];
    let file = |format| {
        Export::new(format).encode(&player, "a").unwrap().files()[0]
            .1
            .clone()
    };
    let mut refused = 0;
    for whole in formats.map(file).into_iter().chain([riff(&[[7; 4]; 16])]) {
        for round in 0..200 {
            let mut bytes = whole.clone();
            bytes[rng.below(whole.len().min(120))] = rng.below(256) as u8;
            bytes.truncate(if round % 4 == 0 {
                rng.below(whole.len())
            } else {
                whole.len()
            });
            let options = Options::new().palette(Input::bytes("mine.act", bytes));
            if let Err(error) = game.load_with(ITEMS[2 * (round % 2)], &options) {
                assert!(error.to_string().contains("mine.act"), "{error}");
                refused += 1;
            }
        }
    }
    assert!((200..900).contains(&refused), "{refused}");
}
