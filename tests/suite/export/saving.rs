//! Tests that outputs are whole or absent, and never replace an input.

use retrocel_fixtures::{Rng, disgaea, sc2k};

use super::{SPRITE, decode, with_sprite};
use crate::cli::shell::Shell;

#[test]
fn all_exports_each_item_under_a_plain_name_and_goes_on_past_a_bad_one() {
    let mut archive = disgaea::samples::archive(&mut Rng::new(1), &[1, 2, 3]);
    archive.members[1].1.truncate(40);
    let shell = Shell::with(&[("ANM00.DAT".into(), archive.encode())]);
    let ran = shell.exits(
        1,
        "export ANM00.DAT --all --format json --ticks 2 -o deep/out",
    );
    ran.says("error: sprite/2: ").says("exported 2 items");
    assert_eq!(
        shell.names("deep/out"),
        [
            "sprite-1.json",
            "sprite-1.png",
            "sprite-3.json",
            "sprite-3.png"
        ]
    );
    shell.ok("export ANM00.DAT --item sprite/3 --ticks 2 -o sprite-3.json");
    for name in ["sprite-3.json", "sprite-3.png"] {
        assert!(shell.read(name) == shell.read(&format!("deep/out/{name}")));
    }
}

#[test]
fn all_passes_over_a_placard() {
    let shell = Shell::new();
    shell.ok("export --all --format gif --ticks 1 -o out");
    shell.ok("export --item disgaea/fighter --anim 1 --ticks 1 -o stand.gif");
    assert!(shell.read("out/disgaea-fighter.gif") == shell.read("stand.gif"));
}

#[test]
fn a_name_from_a_game_file_steers_no_path() {
    let rng = &mut Rng::new(1);
    let shape = sc2k::Record::Shape(sc2k::samples::shape(rng, 1201, 32, 8));
    let records = vec![shape, sc2k::Record::name(201, "../../\"escaped")];
    let shell = Shell::with(&[(
        "set.mif".into(),
        sc2k::TileSet {
            records,
            ..Default::default()
        }
        .encode(),
    )]);
    shell.ok("export set.mif --all --format apng --ticks 1 -o a/b");
    assert_eq!(
        [shell.names("."), shell.names("a/b")].concat(),
        ["a", "set.mif", "sprite-1201.apng"]
    );
    assert_eq!(decode::apng(&shell.read("a/b/sprite-1201.apng")).len(), 1);
}

#[test]
fn no_command_writes_over_a_file_that_it_was_given() {
    let shell = with_sprite(&[&[(0, 1)]]);
    for input in ["p.dat", "./f.dat", "p.pal"] {
        let before = shell.read(input);
        for command in ["render", "export --format gif", "hydrate --load-address 0"] {
            shell
                .exits(1, &format!("{command} {SPRITE} -o {input}"))
                .says("is an input");
        }
        assert_eq!(shell.read(input), before);
    }
    shell.write("a.png", shell.read("p.pal"));
    shell
        .exits(1, "export p.dat --gfx f.dat --palette a.png -o a.json")
        .says("a.png: this is an input");
    assert_eq!(shell.names("."), ["a.png", "f.dat", "p.dat", "p.pal"]);
}

#[test]
fn in_an_input_folder_only_our_own_outputs_are_replaced() {
    let shell = Shell::with(&sc2k::samples::install(1));
    for call in [
        "render -o a.png",
        "export -o b.apng",
        "export -o c.gif",
        "export -o d.json",
    ] {
        let line = format!("{call} . --item sprite/1001");
        shell.ok(&line);
        shell.ok(&line);
    }
    shell.write("theirs.png", b"\x89PNG of the game's own");
    shell
        .exits(1, "render . --item sprite/1001 -o theirs.png")
        .says("is an input");
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::os::unix::process::ExitStatusExt;
    use std::process::Command;

    use super::*;

    #[test]
    fn a_link_does_not_disguise_an_input() {
        let shell = with_sprite(&[&[(0, 1)]]);
        symlink("f.dat", shell.path("soft.png")).unwrap();
        fs::hard_link(shell.path("p.dat"), shell.path("hard.png")).unwrap();
        for output in ["soft.png", "hard.png"] {
            shell
                .exits(1, &format!("render {SPRITE} -o {output}"))
                .says("is an input");
        }

        let shell = Shell::with(&retrocel_fixtures::alfred::samples::install(1));
        fs::create_dir(shell.path("game")).unwrap();
        symlink("../ALFRED.1", shell.path("game/ALFRED.1")).unwrap();
        shell
            .exits(1, "render game --item room/2 -o ALFRED.1")
            .says("is an input");
    }

    #[test]
    fn a_new_file_follows_the_umask_and_an_old_one_keeps_its_mode_and_links() {
        let shell = Shell::new();
        let mode = || {
            fs::metadata(shell.path("a.png"))
                .unwrap()
                .permissions()
                .mode()
                & 0o777
        };
        shell.exits_after("umask 022", 0, "render -o a.png");
        assert_eq!(mode(), 0o644);
        let before = shell.read("a.png");
        fs::set_permissions(shell.path("a.png"), Permissions::from_mode(0o660)).unwrap();
        symlink("a.png", shell.path("link.png")).unwrap();
        shell.ok("render --scale 2 -o link.png");
        assert!(mode() == 0o660 && shell.read("a.png") != before);
        fs::set_permissions(shell.path("a.png"), Permissions::from_mode(0o444)).unwrap();
        shell.exits(1, "render -o a.png").says("read-only");
    }

    #[test]
    fn a_pipe_is_written_to_and_not_replaced() {
        let shell = Shell::new();
        assert!(
            Command::new("mkfifo")
                .arg(shell.path("pipe"))
                .status()
                .unwrap()
                .success()
        );
        let mut child = shell.command("render -o pipe").spawn().unwrap();
        assert!(decode::png(&shell.read("pipe")).width > 1);
        assert!(child.wait().unwrap().success() && !shell.path("pipe").is_file());
    }

    #[test]
    fn running_out_of_room_leaves_both_earlier_files_and_nothing_else() {
        let shell = with_sprite(&[&[(0, 1), (1, 1)]]);
        shell.ok(&format!("export {SPRITE} --scale 2 -o a.json"));
        let state = || (shell.names("."), shell.read("a.json"), shell.read("a.png"));
        let before = state();
        // With 16 blocks the PNG fits, and the JSON does not.
        for blocks in [0, 16] {
            let line = format!("export {SPRITE} --ticks 200 -o a.json");
            shell
                .exits_after(&format!("ulimit -f {blocks}"), 1, &line)
                .says("a.json: cannot be written");
            assert!(state() == before);
        }
    }

    #[test]
    fn an_interrupt_that_was_ignored_stays_ignored() {
        let ids: Vec<u16> = (1..400).collect();
        let tiles = sc2k::samples::archive(&mut Rng::new(1), &ids).encode();
        let shell = Shell::with(&[("tiles.dat".into(), tiles)]);
        let pester = "trap '' INT TERM; (while kill -INT $$ && kill -TERM $$; do sleep 0.01; done &) >&- 2>&-";
        shell.exits_after(pester, 0, "export tiles.dat --all --format gif -o out");
        assert!(shell.names("out").len() >= ids.len());
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_disk_that_cannot_flush_is_saved_to_and_one_that_fails_to_is_not() {
        let shell = Shell::new();
        shell.write(
            "flush.c",
            "#include <errno.h>\nint fdatasync(int file) { errno = CODE; return -1; }",
        );
        for (code, status) in [("EIO", 1), ("ENOTSUP", 0)] {
            let setup = format!(
                "cc -shared -fPIC -DCODE={code} flush.c -o flush.so && export LD_PRELOAD=./flush.so"
            );
            shell.exits_after(&setup, status, "render -o a.png");
            assert_eq!(shell.path("a.png").exists(), status == 0);
        }
    }

    #[test]
    fn an_interrupt_leaves_whole_pairs_and_no_temporary_file() {
        let ids: Vec<u16> = (1..1400).collect();
        let shell = Shell::with(&[(
            "tiles.dat".into(),
            sc2k::samples::archive(&mut Rng::new(1), &ids).encode(),
        )]);
        for (round, (name, signal)) in [("-INT", 2), ("-TERM", 15)]
            .repeat(8)
            .into_iter()
            .enumerate()
        {
            let folder = format!("out{round}");
            let line = format!(
                "export tiles.dat --all --format json --ticks 1 --view 0,0,1,1 -o {folder}"
            );
            let mut child = shell.interruptible(&line).spawn().unwrap();
            while shell.names(&folder).len() < 4 {
                assert!(child.try_wait().unwrap().is_none());
                std::thread::yield_now();
            }
            assert!(
                Command::new("kill")
                    .args([name, &child.id().to_string()])
                    .status()
                    .unwrap()
                    .success()
            );
            assert_eq!(child.wait().unwrap().signal(), Some(signal));
            for pair in shell.names(&folder).chunks(2) {
                let stem = pair[0].trim_end_matches(".json");
                assert_eq!(pair, [format!("{stem}.json"), format!("{stem}.png")]);
                serde_json::from_slice::<serde_json::Value>(
                    &shell.read(&format!("{folder}/{stem}.json")),
                )
                .unwrap();
                decode::png(&shell.read(&format!("{folder}/{stem}.png")));
            }
        }
    }
}
