//! Tests options by name, as a host passes on whatever the games declare.

use retrocel::{Address, ErrorKind, Game, GameOption, Hint, Input, OptionKind, Options, Weapon};

use crate::probe::{assert_fails, assert_warns};

#[test]
fn games_that_share_a_name_agree_on_its_kind_and_each_describes_it() {
    for option in GameOption::all() {
        let name = option.name();
        let texts = [option.game(), option.label(), option.help()];
        assert!(!texts.contains(&""), "{name}");
        for other in GameOption::all().filter(|other| other.name() == name) {
            assert_eq!(other.kind(), option.kind(), "{name}");
        }
        if let Some(partner) = option.partner() {
            let partner = GameOption::all().find(|it| it.name() == partner).unwrap();
            assert_eq!(partner.partner(), Some(name));
        }
    }
}

#[test]
fn a_method_and_a_name_set_the_same_option() {
    let options = Options::new()
        .palette_offset(3)
        .fade(true)
        .weapon(Weapon::new(9203, 4))
        .linked(Address(0x10), Address(0x20));
    let texts = ["palette-offset", "fade", "weapon", "header"].map(|name| options.text(name));
    assert_eq!(texts, ["3", "true", "9203:4", "0x00000020"].map(Some));

    let armed = Options::new().set("weapon", "9200").unwrap();
    let images = |options| {
        let fighter = Game::demo().load_with("disgaea/fighter", options);
        fighter.unwrap().images().len()
    };
    assert!(images(&armed) > images(&Options::new()));
    assert_eq!(options.set("fade", "false").unwrap().text("fade"), None);
}

#[test]
fn one_file_replaces_the_last_and_several_add_up_until_unset() {
    let mut options = Options::new();
    for (name, path) in [
        ("gfx", "a"),
        ("palette", "b"),
        ("gfx", "c"),
        ("palette", "d"),
    ] {
        options = options.set(name, path).unwrap();
    }
    let paths = |options: &Options, name| -> Vec<_> {
        let paths = options.files(name).filter_map(Input::path);
        paths.map(|path| path.display().to_string()).collect()
    };
    assert_eq!(paths(&options, "gfx"), ["a", "c"]);
    assert_eq!(paths(&options, "palette"), ["d"]);
    assert!(paths(&options.unset("gfx"), "gfx").is_empty());
}

#[test]
fn a_wrong_name_or_value_is_refused_with_what_would_do() {
    for (name, text, remedy) in [
        ("colour", "1", "palette-offset"),
        ("fade", "yes", "true or false"),
        ("palette-offset", "65536", "0 to 65535"),
        ("palette-stride", "17", "16, 256"),
        ("weapon", "sword", "9203:4"),
    ] {
        assert_fails(
            Options::new().set(name, text),
            ErrorKind::Argument,
            &[remedy],
        );
    }
    let file = Options::new().set_file("fade", "a");
    assert_fails(file, ErrorKind::Argument, &["--fade takes no file"]);
    let half = Options::new().set("base", "2000000").unwrap();
    let loaded = Game::demo().load_with("castlevania/knight", &half);
    assert_fails(loaded, ErrorKind::Argument, &["--base needs --header"]);
}

#[test]
fn partners_that_do_not_apply_share_one_warning() {
    let options = Options::new().linked(Address(0), Address(0)).fade(true);
    // The addresses make any file a Castlevania overlay, so they are given only on loading.
    let tiles = Game::open(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/demo/sc2k/HARBOUR.MIF"
    ));
    let tile = tiles.unwrap().load_with("sprite/1255", &options).unwrap();
    assert_warns(
        tile.warnings(),
        &["--base does nothing", "--fade does nothing"],
    );
}

#[test]
fn an_item_offers_the_options_of_its_own_game() {
    let offers = |item, kind| {
        let mut options = Game::demo().options_of(item).iter();
        options.any(|option| option.kind() == kind)
    };
    assert!(offers("castlevania/knight", OptionKind::Switch));
    assert!(!offers("disgaea/fighter", OptionKind::Switch));
}

#[test]
fn the_library_names_options_and_never_flags() {
    let knight = concat!(env!("CARGO_MANIFEST_DIR"), "/demo/castlevania/p_knight.dat");
    let message = Game::open(knight)
        .unwrap()
        .load("sprite")
        .unwrap_err()
        .message();
    assert!(matches!(
        message.hints().next(),
        Some(Hint::Option { name: "gfx", .. })
    ));
    assert!(message.to_string().contains("give `gfx` for each page"));
}
