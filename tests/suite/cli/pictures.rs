//! Tests `render`, and the flags that reach the library through it.

use retrocel::{Asset, DrawList, Game, Options, Player, Rect, Shot, Weapon};
use retrocel_fixtures::castlevania::samples;

use super::shell::Shell;
use crate::export::decode::{self, Image};

fn rendered(shell: &Shell, flags: &str) -> Image {
    shell.ok(&format!("render {flags} -o out.png"));
    decode::png(&shell.read("out.png"))
}

fn natural(player: &Player) -> Image {
    Image::of(player, &Shot::new(player.natural_view()))
}

fn demo(item: &str, options: &Options) -> Asset {
    Game::demo().load_with(item, options).unwrap()
}

#[test]
fn render_frames_the_picture_as_asked() {
    let mut player = Player::new(&demo("castlevania/knight", &Options::new()));
    player.play(3).unwrap();
    player.seek(1_000_000_000_000);
    let mut list = DrawList::new();
    player.draw(&mut list);
    player.draw_hitboxes(&mut list);
    let shot = Shot::new(Rect::new(-72, -80, 144, 90))
        .zoomed(2)
        .on([0x20, 0x30, 0xAF]);
    let flags = "--anim 3 --tick 1000000000000 --view -72,-80,144,90 --scale 2 --background 2030aF --hitboxes";
    assert!(rendered(&Shell::new(), flags) == Image::from(shot.draw(&list).unwrap()));
}

#[test]
fn an_animation_is_chosen_by_its_name() {
    let shell = Shell::new();
    shell.write(
        "imp.ase",
        include_bytes!("../../../examples/courtyard/imp.aseprite"),
    );
    let shown = |animation| rendered(&shell, &format!("imp.ase --anim {animation}"));
    assert!(shown("DIVE") == shown("1") && shown("DIVE") != shown("0"));
}

#[test]
fn a_negative_animation_id_mirrors_with_a_variant_and_a_weapon() {
    let asset = demo(
        "disgaea/fighter",
        &Options::new().weapon(Weapon::new(9700, 0)),
    );
    let mut player = Player::new(&asset);
    player.play(asset.animation_with_id(2001).unwrap()).unwrap();
    player.set_variant(1).unwrap();
    let (shell, flags) = (
        Shell::new(),
        "--item disgaea/fighter --variant 1 --weapon 9700 --anim-id",
    );
    assert!(rendered(&shell, &format!("{flags} 2001")) == natural(&player));
    player.set_mirrored(true);
    assert!(rendered(&shell, &format!("{flags} -2001")) == natural(&player));
}

#[test]
fn a_loose_sprite_takes_its_pages_palette_and_skeleton_from_flags() {
    let shell = Shell::with(&samples::files(1));
    let art = Options::new()
        .gfx(shell.path("f_sample0.dat"))
        .palette(shell.path("sample.pal"));
    let player = |options| {
        let game = Game::open_with(shell.path("p_sample.dat"), options).unwrap();
        Player::new(&game.load("sprite").unwrap())
    };
    let files = "p_sample.dat --gfx f_sample0.dat --palette sample.pal";
    let mut still = player(art.clone().fade(true));
    still.show_frame(2).unwrap();
    assert!(rendered(&shell, &format!("{files} --fade --frame 2")) == natural(&still));
    let posed = player(art.skeleton(shell.path("j_sample.jnt")));
    assert!(rendered(&shell, &format!("{files} --skeleton j_sample.jnt")) == natural(&posed));
    shell
        .exits(1, "render p_sample.dat -o out.png")
        .says("--gfx");
}

#[test]
fn a_flag_of_another_game_gives_a_warning() {
    Shell::new()
        .ok("render --item sc2k/fire --fade -o a.png")
        .says("--fade does nothing");
}
