//! What the real archivers and dump tools write, given to the command.

use std::process::Command;

use retrocel_fixtures::{Rng, zipped};

use super::*;
use crate::cli::shell::Shell;
use crate::support::skip;

/// Returns whether the tools are there, and runs `script` in the shell's folder if so.
fn run_with(tools: &str, shell: &Shell, script: &str) -> bool {
    let run = |script: &str| {
        Command::new("sh")
            .args(["-ec", script])
            .current_dir(shell.path(""))
            .output()
            .unwrap()
    };
    if !run(&format!("for tool in {tools}; do command -v $tool; done"))
        .status
        .success()
    {
        skip(&format!("it needs {tools}"));
        return false;
    }
    let output = run(script);
    assert!(output.status.success(), "{script}: {output:?}");
    true
}

#[test]
fn every_archiver_and_method_gives_the_same_picture() {
    let shell = Shell::with(&holding("a.mif", tile_set(1)));
    let script = "mkdir out
        for method in Deflate64 LZMA BZip2 XZ; do 7z a -tzip -mm=$method out/$method.zip a.mif; done
        for method in LZMA LZMA2 PPMd BZip2 Deflate Copy; do 7z a -m0=$method out/$method.7z a.mif; done
        7z a -mf=BCJ2 out/filtered.7z a.mif
        zip - a.mif | cat > out/streamed.zip
        for tool in gzip xz zstd bzip2; do $tool -9 < a.mif > out/$tool; tar c ./a.mif | $tool > out/tar.$tool; done";
    if run_with("7z zip gzip xz zstd bzip2 tar", &shell, script) {
        shell.ok("render a.mif -o plain.png");
        assert_eq!(shell.names("out").len(), 20);
        for name in shell.names("out") {
            shell.ok(&format!("render out/{name} -o packed.png"));
            assert!(
                shell.read("packed.png") == shell.read("plain.png"),
                "{name}"
            );
        }
    }
}

#[test]
fn an_encrypted_archive_is_named() {
    let shell = Shell::with(&holding("a.mif", tile_set(1)));
    let script = "zip -P x old.zip a.mif; 7z a -px -mem=AES256 new.zip a.mif; 7z a -px a.7z a.mif; 7z a -px -mhe b.7z a.mif";
    if run_with("7z zip", &shell, script) {
        for name in ["old.zip", "new.zip", "a.7z", "b.7z"] {
            shell
                .exits(1, &format!("list {name}"))
                .says("is encrypted")
                .says(name);
        }
    }
}

#[test]
fn a_file_that_expands_without_bound_is_refused_under_a_cap_on_memory_and_time() {
    let shell = Shell::new();
    let script = "for tool in gzip zstd; do head -c 50000000 /dev/zero | $tool > piece; for n in $(seq 200); do cat piece; done > $tool; done";
    if run_with("gzip zstd", &shell, script) {
        for name in ["gzip", "zstd"] {
            shell
                .exits_after("ulimit -v 400000; ulimit -t 20", 1, &format!("list {name}"))
                .says("512 MiB");
        }
    }
}

#[test]
fn every_dump_tool_gives_the_trace_of_its_bytes() {
    let record = alfred::samples::sprite(&mut Rng::new(4), 100, 3)
        .record
        .encode_long_dump();
    let shell = Shell::with(&holding("r", record));
    let script = r#"mkdir out; n=0
        for tool in xxd 'xxd -g1' 'xxd -g4 -u' 'xxd -c8 -o 107206' 'xxd -d' 'xxd -p' 'xxd -i' 'hexdump -C' 'od -tx1' 'od -Ax -tx1z' 'od -Ad -tx1 -w4' 'od -An -v -tx1'; do
            n=$((n + 1)); { echo "me@home:~/ALFRED.1\$ $tool r"; $tool r; echo 'me@home:~$ '; } > out/$n
        done
        for form in 'b' 'list(b)' 'b.hex(\" \")' 'b.hex(\":\")' 'bytearray(b)' '[hex(n) for n in b]'; do
            n=$((n + 1)); eval "python3 -c \"b = open('r', 'rb').read(); print('>>> b'); print(repr($form))\"" > out/$n
        done"#;
    if run_with("xxd hexdump od python3", &shell, script) {
        let expected = shell.ok("trace r --ticks 30").out;
        assert_eq!(shell.names("out").len(), 18);
        for name in shell.names("out") {
            assert_eq!(
                shell.ok(&format!("trace out/{name} --ticks 30")).out,
                expected,
                "{name}"
            );
        }
    }
}

#[test]
fn a_game_opens_beside_hundreds_of_other_files_with_few_open_at_once() {
    let install = under("zz", &sc2k::samples::install(1));
    let sets = |wrap: fn(Vec<u8>) -> Vec<u8>| -> Files {
        (0..300)
            .map(|n| (format!("{n}"), wrap(tile_set(n))))
            .collect()
    };
    let (loose, zips) = (
        sets(|set| set),
        sets(|set| zipped(&holding("a.mif", set), true)),
    );
    let zipped_install = holding("zz.zip", zipped(&install, true));
    for files in [
        [&loose[..], &install],
        [&zips, &install],
        [&zips, &zipped_install],
    ] {
        Shell::with(&files.concat())
            .exits_after("ulimit -n 32", 0, "list .")
            .prints("sequence/1396");
    }
}

#[test]
fn a_dash_is_standard_input_and_output() {
    let shell = Shell::with(&holding("a.mif", tile_set(1)));
    shell.ok("render a.mif -o plain.png");
    shell.exits_after("exec < a.mif > piped.png", 0, "render - -o -");
    assert!(shell.read("piped.png") == shell.read("plain.png"));
    shell.exits_after("exec > piped.gif", 0, "export a.mif --format gif -o -");
    assert!(shell.read("piped.gif").starts_with(b"GIF89a"));
    shell
        .exits(2, "export a.mif --format json -o -")
        .says("standard output");
    shell
        .exits_after("ulimit -v 600000; exec < /dev/zero", 1, "trace -")
        .says("128 MiB");
    assert!(!shell.path("-").exists());
}

#[test]
fn neither_an_archive_nor_art_that_was_found_is_written_over() {
    let city = holding("CITIES/A.SC2", sc2k::city::City::default().encode());
    let art = holding("SMALLMED.DAT", sc2k::samples::dots(0).encode());
    let shell = Shell::with(
        &[
            city,
            art,
            holding("a.zip", zipped(&holding("a.mif", tile_set(1)), true)),
        ]
        .concat(),
    );
    shell.exits(1, "render a.zip/a.mif -o a.zip").says("input");
    shell
        .exits(1, "render CITIES/A.SC2 -o SMALLMED.DAT")
        .says("input");
}
