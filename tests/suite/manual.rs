//! Tests that the guides do what they say, and that the manual's links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use regex_lite::Regex;
use walkdir::WalkDir;

use crate::cli::shell::{Shell, binary};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Runs each `sh` block of a guide in turn. Every line of a `text` block must be in the output of
/// the block before. Returns the folder that they ran in, and how many lines were compared.
fn follow(guide: &str) -> (Shell, usize) {
    let (root, shell) = (Path::new(ROOT), Shell::new());
    std::os::unix::fs::symlink(root.join("demo"), shell.path("demo")).unwrap();
    let guide = fs::read_to_string(root.join("docs/guides").join(guide)).unwrap();
    let (mut printed, mut compared) = (String::new(), 0);
    for block in guide.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("sh", script) => {
                let script =
                    format!("exec 2>&1; set -e; retrocel() {{ \"$RETROCEL\" \"$@\"; }}\n{script}");
                let mut command = Command::new("sh");
                command
                    .args(["-c", &script])
                    .env("RETROCEL", binary())
                    .current_dir(shell.path("."));
                let output = command.output().unwrap();
                printed = String::from_utf8(output.stdout).unwrap();
                assert!(output.status.success(), "{script}\n{printed}");
            }
            ("text", shown) => {
                for line in shown.lines().filter(|line| line.trim() != "...") {
                    assert!(
                        printed.lines().any(|it| it == line),
                        "no \"{line}\" in:\n{printed}"
                    );
                    compared += 1;
                }
            }
            (other, _) => panic!("the guide has a block of {other}, which is not run"),
        }
    }
    (shell, compared)
}

#[test]
fn the_modding_guide_works_and_prints_what_it_shows() {
    let (shell, compared) = follow("modding.md");
    assert!(compared > 20, "{compared}");
    for picture in ["knight.png", "tiles.png", "town.png"] {
        assert!(shell.read(picture).starts_with(b"\x89PNG"), "{picture}");
    }
}

#[test]
fn the_ripping_guide_works_and_prints_what_it_shows() {
    let (shell, compared) = follow("ripping.md");
    assert!(compared > 5, "{compared}");
    for picture in ["everything.png", "fighter.png"] {
        assert!(shell.read(picture).starts_with(b"\x89PNG"), "{picture}");
    }
    assert!(shell.read("attack.gif").starts_with(b"GIF"));
}

/// Returns the names by which links reach a page's headings.
fn anchors(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    let anchor = |line: &str| {
        let heading = line.trim_start_matches('#').trim().to_lowercase();
        let words = heading.replace(|it: char| !it.is_alphanumeric() && !" -_".contains(it), "");
        words.replace(' ', "-")
    };
    let prose = text.split("```").step_by(2).flat_map(str::lines);
    prose.filter(|it| it.starts_with('#')).map(anchor).collect()
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let root = Path::new(ROOT);
    let docs = WalkDir::new(root.join("docs")).into_iter();
    let mut pages: Vec<PathBuf> = docs.map(|it| it.unwrap().into_path()).collect();
    pages.retain(|it| it.extension().is_some_and(|it| it == "md"));
    pages.extend(["README.md", "CONTRIBUTING.md"].map(|name| root.join(name)));
    let link = Regex::new(r"\]\(([^():#]*)(?:#([^()]+))?\)").unwrap();
    let (mut followed, mut broken) = (0, Vec::new());
    for page in pages {
        let text = fs::read_to_string(&page).unwrap();
        let prose = text.split("```").step_by(2);
        for found in prose.flat_map(|it| link.captures_iter(it)) {
            let target = match &found[1] {
                "" => page.clone(),
                path => page.parent().unwrap().join(path),
            };
            let has = |anchor: &str| anchors(&target).iter().any(|it| it == anchor);
            if !target.exists() || found.get(2).is_some_and(|it| !has(it.as_str())) {
                broken.push(format!("{}: {}", page.display(), &found[0]));
            }
            followed += 1;
        }
    }
    assert!(followed > 100 && broken.is_empty(), "{broken:#?}");
}
