//! Small games, each with a seeded random edit made through its encoders.

use retrocel_fixtures::{Files, Rng, alfred, castlevania, disgaea, sc2k, zipped};

pub struct Edited {
    pub old: Files,
    pub new: Files,
    /// The old game, with the same contents stored in another way.
    pub repacked: Files,
    /// The named files that turn the old game into the new one.
    pub replacements: Files,
    /// Only items whose names start with one of these read what was edited.
    pub readers: Vec<String>,
}

fn one(name: &str, bytes: Vec<u8>) -> Files {
    vec![(name.to_owned(), bytes)]
}

fn any<'a, T>(rng: &mut Rng, list: &'a mut [T]) -> &'a mut T {
    &mut list[rng.below(list.len())]
}

fn changed(old: &Files, new: &Files) -> Files {
    new.iter().filter(|it| !old.contains(it)).cloned().collect()
}

pub fn castlevania(seed: u64) -> Edited {
    use castlevania::{Art, Build, Entity, Game, Hitbox, samples};
    let rng = &mut Rng::new(seed);
    let (is_jointed, bystander) = (seed % 16 >= 12, samples::art(rng, 2, 1));
    let old = Art {
        skeleton: is_jointed.then(|| samples::skeleton(rng, 4, 4)),
        ..samples::art(rng, 4, 2)
    };
    let mut new = old.clone();
    let frame = any(rng, &mut new.sprite.frames);
    let part = any(rng, &mut frame.parts);
    let steps = &mut any(rng, &mut new.sprite.animations).steps;
    match (seed % 16, &mut new.skeleton) {
        (0, _) => part.x += 1,
        (1, _) => part.source[1] ^= 32,
        (2, _) => part.flags ^= rng.range(1..=3),
        (3, _) => part.palette ^= 1,
        (4, _) => part.page ^= 1,
        (5, _) => frame.parts.insert(
            0,
            castlevania::Part {
                x: 9,
                ..frame.parts[0]
            },
        ),
        (6, _) => frame.hitboxes.push(Hitbox {
            x: 1,
            y: 2,
            width: 3,
            height: 4,
        }),
        (7, _) => any(rng, steps).delay += 1,
        (8, _) => _ = steps.remove(0),
        (9, _) => new.pages[0]
            .pixels
            .iter_mut()
            .step_by(37)
            .for_each(|it| *it ^= 1),
        (10, _) => {
            new.palette.colours[16 * usize::from(part.palette) + rng.range(1..=15_u8) as usize] ^=
                0x10
        }
        (12, Some(it)) => any(rng, &mut it.poses[0].joints).angle ^= 0x2000,
        (13, Some(it)) => it.joints[2].flags ^= 0x08,
        (14, Some(it)) => it.hitboxes[0].width += 1,
        (15, Some(it)) => it.animations[0][0].ticks += 1,
        _ => new.sprite.frames.push(castlevania::Frame::default()),
    }
    let rom = |art: &Art| {
        let mut game = Game::new(Build::listed("YR9E"));
        let placed = [
            game.add_art("bystander", &bystander),
            game.add_art("edited", art),
        ];
        game.set_entity(Entity::Enemy(1), &placed[0]);
        game.set_entity(Entity::Enemy(2), &placed[1]);
        (game.rom, placed[1].sprite.index)
    };
    let ((old, asset), (new, _)) = (rom(&old), rom(&new));
    let members = |rom: &castlevania::Rom| {
        let overlays = rom.overlays.iter().enumerate();
        let overlays =
            overlays.map(|(id, it)| (format!("overlay9_{id}"), it.segment.bytes.clone()));
        let files = rom.files.clone().into_iter().chain(overlays);
        Files::from_iter(files.chain(one("arm9.bin", rom.main.bytes.clone())))
    };
    Edited {
        repacked: old.unpacked()[rng.below(3)].clone(),
        replacements: changed(&members(&old), &members(&new)),
        readers: vec!["enemy/2".into(), format!("asset/{asset}")],
        old: one("game.nds", old.encode()),
        new: one("game.nds", new.encode()),
    }
}

pub fn disgaea(seed: u64) -> Edited {
    use disgaea::{Cutout, samples};
    let rng = &mut Rng::new(seed);
    let old = samples::small_sprite(rng);
    let mut new = old.clone();
    let layer = any(rng, &mut new.layers);
    let cutout = &mut layer.cutouts[0];
    let keyframe = any(rng, &mut new.animations[0].keyframes);
    match seed % 11 {
        0 => cutout.offset[0] += 1,
        1 => cutout.rotation += 40,
        2 => cutout.scale[1] += 50,
        3 => cutout.flags ^= rng.pick(&[Cutout::ADDITIVE, Cutout::FLIP_X, Cutout::FLIP_Y]),
        4 => cutout.opacity /= 2,
        5 => _ = layer.cutouts.remove(0),
        6 => keyframe.delay += 1,
        7 => keyframe.x += 1,
        8 => new.sheets[0]
            .pixels
            .iter_mut()
            .step_by(7)
            .for_each(|it| *it ^= 1),
        9 => new.colour_tables.last_mut().unwrap()[rng.range(1..=15_u8) as usize][0] ^= 0x80,
        _ => new.colour_tables.push(new.colour_tables[0].clone()),
    }
    let is_in_scene = rng.one_in(2);
    let subdata = |sprite: &disgaea::SheetFile| {
        let mut subdata = samples::subdata(seed);
        let archive = match is_in_scene {
            true => subdata.archives.get_mut(&1).unwrap(),
            false => &mut subdata.start.sprites,
        };
        archive.members.insert(0, (77, sprite.encode()));
        subdata
    };
    let loosened = disgaea::SheetFile {
        gap: 16,
        ..old.clone()
    };
    let repacked = disgaea::Subdata {
        unpacked: true,
        ..subdata(&loosened)
    };
    Edited {
        old: subdata(&old).install(),
        new: subdata(&new).install(),
        repacked: repacked.install(),
        replacements: match (rng.one_in(2), is_in_scene) {
            (true, _) => one("sprite 77", new.encode()),
            (false, true) => one("anm01.dat", subdata(&new).archives[&1].encode()),
            (false, false) => one("START.DAT", subdata(&new).start.encode()),
        },
        readers: vec![
            if is_in_scene {
                "anm/1/sprite/77"
            } else {
                "sprite/77"
            }
            .into(),
        ],
    }
}

pub fn alfred(seed: u64) -> Edited {
    use alfred::samples::{self, ROOM};
    let rng = &mut Rng::new(seed);
    let old = (samples::room(rng), samples::talk_room(rng, 16));
    let (mut room, mut talk) = old.clone();
    let sprite = any(rng, &mut room.sprites);
    let sequence = &mut sprite.record.sequences[usize::from(sprite.record.sequence)];
    match seed % 8 {
        0 => sprite.record.x += 1,
        1 => sequence.movement ^= 0x001F,
        2 => sequence.delay ^= 4,
        3 => sprite.pixels[0] ^= 1,
        4 => room.background[rng.below(640 * 400)] ^= 1,
        5 => room.palette[usize::from(room.background[0])][1] ^= 0x20,
        6 => talk.slots[0].wait += 1,
        _ => _ = room.sprites.pop(),
    }
    let files = |(room, talk)| {
        let rooms = alfred::Rooms {
            rooms: [(ROOM, room)].into(),
        };
        let talk = alfred::Talk {
            rooms: [(ROOM, talk)].into(),
        };
        [
            one("ALFRED.1", rooms.encode()),
            one("ALFRED.2", talk.encode()),
        ]
        .concat()
    };
    let raw = alfred::Room {
        raw_pixels: !old.0.raw_pixels,
        raw_strips: [true; 8],
        ..old.0.clone()
    };
    let (repacked, old, new) = (files((raw, old.1.clone())), files(old), files((room, talk)));
    Edited {
        replacements: changed(&old, &new),
        readers: vec![format!("room/{ROOM}"), format!("talk/{ROOM}")],
        repacked,
        old,
        new,
    }
}

pub fn sc2k(seed: u64) -> Edited {
    use sc2k::{Archive, Shape, samples};
    let rng = &mut Rng::new(seed);
    let old = samples::archive(rng, &[1001, 1002, 1396, 1397, 1398, 1399]).shapes;
    let (mut new, position) = (old.clone(), rng.below(old.len()));
    let Shape {
        id, width, height, ..
    } = old[position];
    match seed % 4 {
        0 => new[position] = samples::shape(rng, id, width, height),
        1 => new[position] = samples::shape(rng, id, width, height + 5),
        2 => new[position] = Shape::solid(id, width, height, 200),
        _ => _ = new.remove(position),
    }
    let is_dos = seed % 8 >= 4;
    let members = |shapes: &[Shape]| match is_dos {
        true => sc2k::dos::pair("LARGE", shapes),
        false => one(
            "DATA/LARGE.DAT",
            Archive {
                shapes: shapes.into(),
                gap: 0,
            }
            .encode(),
        ),
    };
    let install = |shapes: &[Shape]| match is_dos {
        true => one("SC2000.DAT", sc2k::dos::container(&members(shapes))),
        false => members(shapes),
    };
    let reversed = Vec::from_iter(old.iter().rev().cloned());
    Edited {
        repacked: one("game.zip", zipped(&install(&reversed), true)),
        replacements: changed(&members(&old), &members(&new)),
        readers: vec![format!("sprite/{id}"), "sequence/1396".into()],
        old: install(&old),
        new: install(&new),
    }
}
