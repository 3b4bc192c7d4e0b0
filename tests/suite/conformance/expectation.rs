//! What a case expects of the command, and how its output is compared with that.

use std::fs;
use std::path::Path;
use std::process::Output;

use regex_lite::Regex;
use serde::Deserialize;
use serde_json::Value;
use zune_png::PngDecoder;
use zune_png::zune_core::bytestream::ZCursor;
use zune_png::zune_core::options::DecoderOptions;

use super::PICTURE;

#[derive(Deserialize)]
#[serde(untagged)]
pub enum Expectation {
    Picture {
        png: String,
        #[serde(default)]
        tolerance: u8,
        #[serde(default)]
        max_differing: f64,
    },
    Trace {
        trace: String,
    },
    Json {
        json: Value,
    },
    Items {
        items: Vec<String>,
        count: Option<usize>,
    },
    Error {
        error: String,
    },
}

type Verdict = Result<(), String>;

fn ensure(holds: bool, mismatch: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(mismatch()) }
}

impl Expectation {
    pub fn check(&self, args: &[String], folder: &Path, output: &Output) -> Verdict {
        let [out, err] = [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
        let status = i32::from(matches!(self, Self::Error { .. }));
        ensure(output.status.code() == Some(status), || {
            format!("{}, expected {status}: {err}", output.status)
        })?;
        match self {
            Self::Picture {
                png,
                tolerance,
                max_differing,
            } => {
                let drawn = Picture::read(&folder.join(PICTURE))?;
                let expected = Picture::read(&folder.join(png))?;
                drawn.compare(&expected, backdrop(args), *tolerance, *max_differing)
            }
            Self::Trace { trace } => {
                let expected = fs::read_to_string(folder.join(trace)).unwrap();
                let lines = |text: &str| text.lines().map(json).collect::<Result<Value, _>>();
                contains(&lines(&out)?, &lines(&expected)?, "line")
            }
            Self::Json { json: expected } => contains(&json(&out)?, expected, "output"),
            Self::Items { items, count } => {
                let listing = json(&out)?;
                let listed = listing["items"].as_array().ok_or("there is no list")?;
                let is_missing = |name: &&String| listed.iter().all(|item| item["name"] != **name);
                let missing: Vec<_> = items.iter().filter(is_missing).collect();
                let is_whole = missing.is_empty() && count.is_none_or(|all| all == listed.len());
                ensure(is_whole, || {
                    format!("{} items, without {missing:?}", listed.len())
                })
            }
            Self::Error { error } => {
                // The input's own name must not be what satisfies the pattern.
                let name = args[1].rsplit('/').next().unwrap();
                let matches = Regex::new(error).unwrap().is_match(&err.replace(name, ""));
                ensure(matches, || format!("{err:?} does not match /{error}/"))
            }
        }
    }
}

fn json(text: &str) -> Result<Value, String> {
    serde_json::from_str(text).map_err(|error| format!("this is not JSON: {error}"))
}

/// Checks that `found` contains `expected`. Objects may have extra keys, but everything else must
/// be equal.
fn contains(found: &Value, expected: &Value, place: &str) -> Verdict {
    match (found, expected) {
        (Value::Object(found), Value::Object(expected)) => {
            expected.iter().try_for_each(|(key, expected)| {
                let place = format!("{place}.{key}");
                let found = found.get(key).ok_or(format!("{place} is missing"))?;
                contains(found, expected, &place)
            })
        }
        (Value::Array(found), Value::Array(expected)) => {
            ensure(found.len() == expected.len(), || {
                format!("{place}: {} entries, not {}", found.len(), expected.len())
            })?;
            let mut pairs = found.iter().zip(expected).enumerate();
            pairs.try_for_each(|(n, (found, expected))| {
                contains(found, expected, &format!("{place}[{n}]"))
            })
        }
        _ => ensure(found == expected, || {
            format!("{place}: {found}, expected {expected}")
        }),
    }
}

/// Returns the colour of the pixels on which nothing is drawn.
fn backdrop(args: &[String]) -> [u8; 4] {
    let given = args.iter().skip_while(|arg| *arg != "--background").nth(1);
    let opaque = |rgb: &String| (u32::from_str_radix(rgb, 16).unwrap() << 8 | 0xFF).to_be_bytes();
    given.map_or([0; 4], opaque)
}

struct Picture {
    size: (usize, usize),
    /// The pixels. A transparent one is all zeros, whatever colour was stored for it.
    pixels: Vec<[u8; 4]>,
}

impl Picture {
    fn read(path: &Path) -> Result<Self, String> {
        let bytes = fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
        let options = DecoderOptions::default().png_set_add_alpha_channel(true);
        let mut decoder = PngDecoder::new_with_options(ZCursor::new(bytes), options);
        let rgba = decoder.decode_raw().map_err(|error| format!("{error:?}"))?;
        let (width, height) = decoder.dimensions().unwrap();
        assert_eq!(rgba.len(), 4 * width * height, "{}", path.display());
        let seen = |&pixel: &[u8; 4]| if pixel[3] == 0 { [0; 4] } else { pixel };
        Ok(Self {
            size: (width, height),
            pixels: rgba.as_chunks().0.iter().map(seen).collect(),
        })
    }

    fn compare(&self, expected: &Self, backdrop: [u8; 4], tolerance: u8, share: f64) -> Verdict {
        ensure(self.size == expected.size, || {
            format!("the size is {:?}, expected {:?}", self.size, expected.size)
        })?;
        let differs = |&at: &usize| {
            let mut channels = self.pixels[at].into_iter().zip(expected.pixels[at]);
            channels.any(|(found, expected)| found.abs_diff(expected) > tolerance)
        };
        let wrong: Vec<_> = (0..self.pixels.len()).filter(differs).collect();
        let drawn = expected.pixels.iter().filter(|&&pixel| pixel != backdrop);
        ensure(wrong.len() as f64 <= share * drawn.count() as f64, || {
            let (at, width) = (wrong[0], self.size.0);
            format!(
                "{} pixels differ; at {},{}: {:?}, expected {:?}",
                wrong.len(),
                at % width,
                at / width,
                self.pixels[at],
                expected.pixels[at]
            )
        })
    }
}
