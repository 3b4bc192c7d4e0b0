//! Tests a property of outputs on random sequences of jobs. A job that succeeds leaves each output
//! that it promised, whole and under its own name, and changes no other file. A job that fails
//! changes no file.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::fs::{self, File};
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};

use retrocel_fixtures::{Rng, sc2k, write_files};
use serde_json::Value;
use walkdir::WalkDir;

use super::{SPRITE, with_sprite};
use crate::cli::shell::Shell;

const CITIES: [&str; 6] = ["東京", "大阪", "a b", "a_b", "A.B", "solo"];
const INPUTS: [&str; 4] = ["p.dat", "f.dat", "p.pal", "game"];

#[derive(Clone, PartialEq)]
enum Entry {
    File(Vec<u8>),
    Link(PathBuf),
    Folder,
}

type Snapshot = BTreeMap<PathBuf, Entry>;

fn snapshot(shell: &Shell) -> Snapshot {
    let root = shell.path("");
    let read = |found: walkdir::DirEntry| {
        let entry = match found.file_type() {
            kind if kind.is_symlink() => Entry::Link(fs::read_link(found.path()).unwrap()),
            kind if kind.is_dir() => Entry::Folder,
            _ => Entry::File(fs::read(found.path()).unwrap()),
        };
        (found.path().strip_prefix(&root).unwrap().to_owned(), entry)
    };
    WalkDir::new(&root)
        .into_iter()
        .flatten()
        .map(read)
        .collect()
}

fn with_inputs() -> Shell {
    let shell = with_sprite(&[&[(0, 1), (1, 1), (3, 1), (4, 1)]]);
    let art = sc2k::Archive {
        shapes: vec![sc2k::Shape::solid(256, 8, 5, 9)],
        gap: 0,
    };
    let city = |(level, name)| {
        let mut city = sc2k::city::City::default();
        city.squares
            .iter_mut()
            .for_each(|square| square.land = level);
        (format!("game/{name}.sc2"), city.encode())
    };
    let mut files: Vec<_> = (1..).zip(CITIES).map(city).collect();
    files.push(("game/SMALLMED.DAT".to_owned(), art.encode()));
    write_files(&shell.path(""), &files).unwrap();
    shell
}

/// Adds the unrelated files that a user keeps beside the inputs.
fn add_user_files(shell: &Shell) {
    let own = [
        "notes.txt",
        "b.2.png",
        "b.3.json",
        "shots/2024.png",
        "kept/0003.png",
        "assets/old.png",
    ];
    write_files(
        &shell.path(""),
        &own.map(|name| (name.to_owned(), name.into())),
    )
    .unwrap();
    fs::create_dir(shell.path("all")).unwrap();
    for (link, target) in [
        ("dangling.png", "assets/new.png"),
        ("linked.png", "assets/old.png"),
        ("input.png", "f.dat"),
        ("twin.png", "twin.json"),
        ("loop.png", "loop.png"),
        ("nowhere.png", "missing/a.png"),
        ("folder", "assets/frames"),
        ("all/sprite-256.gif", "city-solo-sc2-small.gif"),
    ] {
        symlink(target, shell.path(link)).unwrap();
    }
    fs::hard_link(shell.path("notes.txt"), shell.path("hard.png")).unwrap();
}

struct Job {
    /// The command line without its output.
    line: String,
    output: &'static str,
}

impl Job {
    fn random(rng: &mut Rng) -> Self {
        let pictures = [
            "a.png",
            "A.png",
            "a.2.png",
            "shots/0009.png",
            "dangling.png",
            "linked.png",
            "input.png",
            "hard.png",
            "loop.png",
            "nowhere.png",
            "shots",
            "p.pal",
        ];
        let sheets = [
            "a.json",
            "a.json",
            "A.json",
            "a.JSON",
            "a",
            "a.2.json",
            "a.x1",
            "a.x2",
            "b.json",
            "é.json",
            "dangling.json",
            "input.json",
            "twin.json",
            "shots/0000.json",
        ];
        let folders = [
            "shots",
            "shots",
            "Shots",
            "kept",
            "folder",
            "missing/dir",
            "notes.txt",
        ];
        let export = format!("export {SPRITE} --ticks {}", rng.pick(&[1, 3, 12]));
        let (line, output) = match rng.below(12) {
            0 | 1 => (
                format!("render {SPRITE} --tick {}", rng.pick(&[0, 1])),
                rng.pick(&pictures),
            ),
            2 => (
                "hydrate - --load-address 2200000".to_owned(),
                rng.pick(&["p.dat", "a.bin"]),
            ),
            3 => (
                format!("{export} --anim 9 --format json"),
                rng.pick(&sheets),
            ),
            4..=7 => {
                let engine = rng.pick(&["", "", "--for pixi", "--for godot"]);
                let pages = rng.pick(&["", "--page-size 32"]);
                (
                    format!("{export} --format json --no-trim {engine} {pages}"),
                    rng.pick(&sheets),
                )
            }
            8..=10 => (format!("{export} --format frames"), rng.pick(&folders)),
            _ => {
                let format = rng.pick(&["gif", "json"]);
                let line =
                    format!("export game --all --ticks 1 --view 500,0,30,200 --format {format}");
                (line, rng.pick(&["all", "new/all"]))
            }
        };
        Self { line, output }
    }

    fn is_batch(&self) -> bool {
        self.line.contains("--all")
    }

    fn succeeds(&self, shell: &Shell) -> bool {
        let mut command = shell.command(&format!("{} -o {}", self.line, self.output));
        let input = File::open(shell.path("p.dat")).unwrap();
        let status = command.stdin(input).output().unwrap().status;
        assert!(matches!(status.code(), Some(0..=2)), "{status}");
        status.success()
    }

    /// Returns the files that the job writes when nothing is in its way.
    fn promised_files(&self) -> BTreeMap<PathBuf, Vec<u8>> {
        let shell = with_inputs();
        fs::create_dir_all(shell.path(self.output).parent().unwrap()).unwrap();
        let before = snapshot(&shell);
        self.succeeds(&shell);
        let new = snapshot(&shell)
            .into_iter()
            .filter_map(|(path, entry)| match entry {
                Entry::File(bytes) if !before.contains_key(&path) => Some((path, bytes)),
                _ => None,
            });
        let files: BTreeMap<_, _> = new.collect();
        if self.is_batch() {
            let stems = files.keys().map(|path| path.with_extension(""));
            let stems: HashSet<_> = stems
                .map(|it| it.to_str().unwrap().to_lowercase())
                .collect();
            assert_eq!(stems.len(), CITIES.len() + 1, "each item has its own name");
        }
        files
    }
}

/// Returns each export's JSON with the files that it lists. All paths have their links resolved.
fn exports(files: &Snapshot) -> BTreeMap<PathBuf, BTreeSet<PathBuf>> {
    let listed = |(path, entry): (&PathBuf, &Entry)| {
        let Entry::File(bytes) = entry else {
            return None;
        };
        let meta = serde_json::from_slice::<Value>(bytes).ok()?["meta"].take();
        let pages = meta["pages"].as_array()?.iter().map(|page| &page["image"]);
        let names = pages.chain(meta["related_multi_packs"].as_array().into_iter().flatten());
        let paths = names.map(|name| path.with_file_name(name.as_str().unwrap()));
        Some((path.clone(), paths.collect()))
    };
    files.iter().filter_map(listed).collect()
}

fn assert_lawful(
    shell: &Shell,
    job: &Job,
    promised: &BTreeMap<PathBuf, Vec<u8>>,
    story: &str,
) -> bool {
    let before = snapshot(shell);
    let succeeded = job.succeeds(shell);
    let after = snapshot(shell);
    let root = shell.path("").canonicalize().unwrap();
    let place = |path: &Path| {
        Some(
            root.join(path)
                .canonicalize()
                .ok()?
                .strip_prefix(&root)
                .ok()?
                .to_owned(),
        )
    };
    let is_delivered = |(path, bytes): &(&PathBuf, &Vec<u8>)| {
        fs::read(root.join(path)).is_ok_and(|it| it == **bytes)
    };
    let delivered: Vec<_> = promised
        .iter()
        .filter(is_delivered)
        .map(|(path, _)| path)
        .collect();
    assert!(
        !succeeded || delivered.len() == promised.len(),
        "an output is missing{story}"
    );
    let outputs: HashSet<_> = delivered
        .into_iter()
        .filter_map(|path| place(path))
        .collect();
    let (own, others): (Vec<_>, Vec<_>) = exports(&before)
        .into_iter()
        .partition(|(json, _)| outputs.contains(json));
    let earlier: HashSet<_> = own.into_iter().flat_map(|(_, listed)| listed).collect();

    let paths = before.keys().chain(after.keys());
    for path in paths.filter(|path| before.get(*path) != after.get(*path)) {
        let name = path.to_str().unwrap();
        let (is_typed, is_earlier) = (
            place(Path::new(job.output)).as_ref() == Some(path),
            earlier.contains(path),
        );
        let is_numbered = name
            .rsplit(['.', '/'])
            .nth(1)
            .is_some_and(|it| it.parse::<u32>().is_ok());
        let is_lawful = match (before.get(path), after.get(path)) {
            _ if !succeeded && !job.is_batch() => false,
            _ if INPUTS.iter().any(|input| path.starts_with(input)) => false,
            (None, Some(Entry::Folder)) => outputs.iter().any(|output| output.starts_with(path)),
            (None, Some(Entry::File(_))) => outputs.contains(path),
            (Some(Entry::File(_)), None) => is_earlier,
            (Some(Entry::File(_)), Some(Entry::File(_))) => {
                let is_first_page = Path::new(job.output).with_extension("png") == *path;
                let is_anothers = others.iter().any(|(_, listed)| listed.contains(path));
                let is_own = is_earlier || is_first_page || !is_numbered;
                outputs.contains(path) && (is_typed || (is_own && !is_anothers))
            }
            _ => false,
        };
        assert!(is_lawful, "{name} was changed{story}");
    }
    if succeeded {
        let is_left = |path: &&PathBuf| {
            after.contains_key(*path) && place(path).is_some_and(|it| !outputs.contains(&it))
        };
        assert_eq!(
            earlier.iter().find(is_left),
            None,
            "a page was left over{story}"
        );
    }
    succeeded
}

#[test]
fn no_sequence_of_jobs_loses_a_file() {
    let seeds = std::env::var("LAW_SEEDS").map_or(12, |count| count.parse().unwrap());
    let (mut promises, mut outcomes) = (HashMap::new(), [0; 2]);
    for seed in 0..seeds {
        let (rng, shell) = (&mut Rng::new(seed), with_inputs());
        add_user_files(&shell);
        let mut story = format!(" with seed {seed}, by the last of:");
        for _ in 0..40 {
            let job = Job::random(rng);
            story += &format!("\n    retrocel {} -o {}", job.line, job.output);
            let promised = (promises.entry((job.line.clone(), job.output)))
                .or_insert_with(|| job.promised_files());
            outcomes[usize::from(assert_lawful(&shell, &job, promised, &story))] += 1;
        }
    }
    let [failed, succeeded] = outcomes;
    assert!(succeeded > failed && failed > succeeded / 5, "{outcomes:?}");
}
