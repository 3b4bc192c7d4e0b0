//! Tests the command on what the real archivers and dump tools write.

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

#[test]
fn links_in_a_tar_lead_to_their_files_and_a_sparse_member_is_named() {
    let shell = Shell::with(&under("in/backup", &holding("a.mif", tile_set(1))));
    let script =
        "mkdir in/hard in/soft holes; ln in/backup/a.mif in/hard; ln -s ../backup/a.mif in/soft
        tar czf links.tar.gz in/backup in/hard in/soft; tar cf links.tar in/soft in/backup in/hard
        cp in/backup/a.mif holes; truncate -s 9M holes/a.mif
        for format in gnu posix; do tar czSf $format.tar.gz --format $format holes; done";
    if run_with("tar gzip truncate", &shell, script) {
        let expected = shell.ok("list in/backup").out;
        for tar in ["links.tar", "links.tar.gz/links.tar"] {
            for folder in ["hard", "soft"] {
                assert_eq!(shell.ok(&format!("list {tar}/in/{folder}")).out, expected);
            }
        }
        for format in ["gnu", "posix"] {
            let ran = shell.exits(1, &format!("list {format}.tar.gz"));
            ran.says("holes/a.mif: the tar holds this as a sparse file");
        }
    }
}

#[test]
fn each_part_of_a_split_archive_and_a_method_that_is_not_read_are_named() {
    let noise = holding("noise", Rng::new(1).bytes(150_000));
    let shell = Shell::with(&[noise, holding("a.mif", tile_set(1))].concat());
    let script = "mkdir parts; for kind in 7z zip; do 7z a -v64k parts/v.$kind noise a.mif; done
        zip -s 64k parts/s.zip noise a.mif; tar cz noise a.mif | split -b 64k - parts/t.tar.gz.
        7z a -v9m whole.7z a.mif; 7z a -tzip -mm=PPMd ppmd.zip a.mif";
    if run_with("7z zip tar split", &shell, script) {
        assert_eq!(shell.names("parts").len(), 12);
        for part in shell.names("parts").iter().map(String::as_str).chain([""]) {
            shell
                .exits(1, &format!("list parts/{part}"))
                .says("one part of an archive");
        }
        shell.ok("list whole.7z.001");
        shell
            .exits(1, "list ppmd.zip")
            .says("PPMd, a method that is not read");
    }
}

#[test]
fn hundreds_of_loose_files_or_downloads_open_together_with_few_open_at_once() {
    let sets = (0..300).map(|n| match n % 2 {
        0 => (format!("{n}.mif"), tile_set(n)),
        _ => (
            format!("{n}.zip"),
            zipped(&holding("a.mif", tile_set(n)), true),
        ),
    });
    let shell = Shell::with(&sets.collect::<Files>());
    let ran = shell.exits_after("ulimit -n 32", 0, "check .");
    assert!(ran.prints("300 loose files").err.is_empty());
}

#[test]
fn a_pipe_that_the_shell_names_is_read_like_a_dash() {
    let shell = Shell::with(&holding("a.mif", tile_set(1)));
    let fill = "rm -f pipe; mkfifo pipe; (cat a.mif > pipe &)";
    for line in ["list /dev/stdin < pipe", "list /dev/fd/3 3< pipe"] {
        assert_eq!(
            shell.exits_after(fill, 0, line).out,
            shell.ok("list a.mif").out
        );
    }
}

#[test]
fn words_of_the_command_line_cannot_steer_a_terminal() {
    let shell = Shell::new();
    let coloured = "export CLICOLOR_FORCE=1";
    for (status, line) in [(2, "list a"), (2, "render --view"), (1, "list")] {
        let line = format!(r#"{line} "$(printf 'b\033[2J\342\200\256.sc2')""#);
        shell
            .exits_after(coloured, status, &line)
            .says("b\u{FFFD}[2J\u{FFFD}.sc2");
    }
}
