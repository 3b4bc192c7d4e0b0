//! Tests that a whole input takes time in proportion to its size, under a cap on processor time.
#![cfg(target_os = "linux")]

use retrocel_fixtures::castlevania::{Joint, JointPose, Key, Pose, Skeleton};
use retrocel_fixtures::disgaea::{Animation, Cutout, Keyframe, Layer};
use retrocel_fixtures::{Rng, castlevania, disgaea, sc2k, zipped};

use super::shell::Shell;

const LIMIT: &str = "limit of 16384 pixels of work for each byte of the input";
/// The shell set-up that caps processor time. It also limits the threads, or each core would begin
/// an item of its own before any had been counted.
const CAP: &str = "ulimit -t 60 && export RAYON_NUM_THREADS=2";

/// Returns an archive of 1,500 pictures, of which the first `huge` claim the largest size.
fn archive_with(huge: u16) -> Vec<u8> {
    let shape = |id| {
        let side = if id < huge { 8192 } else { 1 };
        sc2k::Shape {
            width: side,
            height: side,
            ..sc2k::Shape::solid(id, 1, 1, 9)
        }
    };
    let shapes = (0..1500).map(shape).collect();
    sc2k::Archive { shapes, gap: 0 }.encode()
}

#[test]
fn many_huge_items_of_a_small_file_are_not_all_tried() {
    let shell = Shell::new();
    let packed = zipped(&[("LARGE.DAT".to_owned(), archive_with(1500))], true);
    shell.write("small.zip", packed);
    let report = shell.exits_after(CAP, 1, "check small.zip");
    report.prints(LIMIT).prints("items: ");
    assert!(!report.out.contains(" 0 passed"), "{}", report.out);
    let line = "export - --all --format json -o out < small.zip";
    shell.exits_after(CAP, 1, line).says(LIMIT);
    assert!(shell.names("out").contains(&"sprite-0.png".to_owned()));
}

#[test]
fn one_huge_item_spoils_no_other() {
    let shell = Shell::new();
    shell.write("LARGE.DAT", archive_with(1));
    shell.exits_after(CAP, 0, "check LARGE.DAT");
}

#[test]
fn many_animations_do_not_each_go_through_every_part() {
    let mut file = disgaea::samples::small_sprite(&mut Rng::new(1));
    let dot = Cutout {
        size: [1, 1],
        ..Cutout::default()
    };
    file.layers = vec![Layer::new([dot]), Layer::new([dot; 500])];
    let sharing = Layer {
        first_cutout: Some(0),
        cutout_count: Some(500),
        ..Layer::default()
    };
    file.layers.resize(500, sharing);
    let still = Animation {
        keyframes: vec![Keyframe::new(0, 1, 0)],
        ..Animation::default()
    };
    file.animations = vec![still; 4000];
    let shell = Shell::with(&[("a.sh".to_owned(), file.encode())]);
    shell.exits_after("ulimit -t 15", 0, "check a.sh");
}

#[test]
fn a_long_chain_of_joints_is_posed_in_one_pass() {
    let joint = |number: u8| Joint {
        parent: number.checked_sub(1),
        frame: (number > 0).then_some(0),
        ..Joint::default()
    };
    let key = Key {
        ticks: 255,
        ..Key::default()
    };
    let chain = Skeleton {
        joints: (0..255).map(joint).collect(),
        poses: vec![Pose {
            joints: vec![JointPose::default(); 255],
            ..Pose::default()
        }],
        animations: vec![vec![key; 40]],
        ..Skeleton::default()
    };
    let mut sprite = castlevania::samples::sprite(&mut Rng::new(1), 1, 1);
    sprite.frames[0].parts.truncate(1);
    let mut files = castlevania::samples::files(1);
    files.extend([
        ("j.jnt".to_owned(), chain.encode()),
        ("p.dat".to_owned(), sprite.encode()),
    ]);
    let line = "export p.dat --gfx f_sample0.dat --skeleton j.jnt -o a.gif";
    // Walking each joint's ancestors would take 330 million steps for these 10,200 ticks.
    Shell::with(&files).exits_after("ulimit -t 6", 0, line);
}

#[test]
fn packed_cities_pass_as_their_folder_does() {
    let city = |n| (format!("{n}.sc2"), sc2k::city::City::default().encode());
    let cities: Vec<_> = (0..40).map(city).collect();
    let shell = Shell::new();
    shell.write("LARGE.DAT", sc2k::samples::dots(1000).encode());
    shell.write(
        "cities.7z",
        retrocel_fixtures::archives::seven_zip(&cities, true),
    );
    shell
        .ok("check cities.7z --gfx LARGE.DAT")
        .prints("40 passed");
}
