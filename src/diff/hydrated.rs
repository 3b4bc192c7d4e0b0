//! Makes records from an asset's hydrated data, for whatever its format gave no stored records.

use std::collections::HashSet;

use super::{Record, RecordField, Subject, Value};
use crate::asset::{
    Animation, Asset, Blend, Content, Frame, FramePart, JointPoint, Mark, Significance, Skeleton,
};
use crate::geometry::Rect;

/// The value that stands for "none" in a field whose numbers count from 0.
const NONE: i64 = -1;

fn record(subject: Subject, fields: impl IntoIterator<Item = (&'static str, i64)>) -> Record {
    let empty = Record {
        subject,
        offset: None,
        bytes: Vec::new(),
        fields: Vec::new(),
    };
    let with = |record: Record, (name, number)| record.with(name, Value::Number(number));
    fields.into_iter().fold(empty, with)
}

impl Record {
    fn with(mut self, name: &'static str, value: Value) -> Self {
        self.fields.push(RecordField {
            name,
            value,
            bytes: 0..0,
            significance: Significance::Compared,
        });
        self
    }
}

fn edges(rect: Rect) -> [(&'static str, i64); 4] {
    [
        ("x", rect.min().x.into()),
        ("y", rect.min().y.into()),
        ("width", rect.size().x.into()),
        ("height", rect.size().y.into()),
    ]
}

/// Returns the record that describes the item as a whole.
pub(super) fn summary(asset: &Asset) -> Record {
    // A tile's size is left out, because its part already gives that size.
    let size = asset
        .natural_size()
        .filter(|_| asset.ground_line().is_none());
    let (rate, variants) = (asset.rate(), ("variants", asset.variant_count().into()));
    let fields = size.into_iter().flat_map(edges).chain([variants]);
    record(Subject::the(Subject::ITEM), fields)
        .with("kind", Value::Text(asset.kind().name().to_owned()))
        .with(
            "rate",
            Value::Text(format!("{}/{}", rate.ticks(), rate.seconds())),
        )
}

pub(super) fn records(asset: &Asset) -> impl Iterator<Item = Record> {
    let stored: HashSet<_> = (asset.stored_records().iter().map(|it| it.subject.noun)).collect();
    let has_own_frames = !stored.contains(Subject::FRAME);
    // A room's stored records fully describe its frames and animations, and a city's parts are only
    // the blocks that it is painted in.
    let is_room = matches!(asset.content(), Content::Room(_));
    let lists_parts = !is_room && !matches!(asset.content(), Content::City(_));
    let has_own_steps = !is_room && !asset.has_skeleton() && !stored.contains(Subject::ANIMATION);

    let frames = asset
        .frames()
        .iter()
        .filter(move |_| has_own_frames)
        .enumerate();
    let frames =
        frames.flat_map(move |(number, frame)| of_frame(asset, number, frame, lists_parts));
    let animations = asset.animations().iter().filter(move |_| has_own_steps);
    let boxes = asset.walk_boxes().iter().enumerate();
    frames
        .chain(animations.enumerate().flat_map(of_animation))
        .chain(boxes.map(|(number, &rect)| record(Subject::new("walk box", number), edges(rect))))
        .chain((asset.skeleton().into_iter()).flat_map(|it| of_skeleton(it, asset.animations())))
}

fn of_frame(
    asset: &Asset,
    number: usize,
    frame: &Frame,
    lists_parts: bool,
) -> impl Iterator<Item = Record> {
    let subject = Subject::new(Subject::FRAME, number);
    let part = move |(number, part): (usize, &FramePart)| {
        let (subject, edges) = (
            subject.child(Subject::PART, number),
            edges(part.placement.bounds),
        );
        let look = [
            ("opacity", part.opacity.in_256ths().into()),
            ("additive", (part.blend == Blend::Additive).into()),
        ];
        match asset.ground_line() {
            // A tile is placed by its size alone.
            Some(_) => record(subject, edges.into_iter().skip(2)),
            None => record(subject, edges.into_iter().chain(look)),
        }
    };
    let parts = frame.parts.iter().filter(move |_| lists_parts).enumerate();
    let hitboxes = frame.hitboxes().iter().enumerate();
    let hitboxes =
        hitboxes.map(move |(n, it)| record(subject.child(Subject::HITBOX, n), edges(it.rect())));
    [record(subject, [])]
        .into_iter()
        .chain(parts.map(part))
        .chain(hitboxes)
}

fn of_animation((number, animation): (usize, &Animation)) -> impl Iterator<Item = Record> {
    let subject = Subject::new(Subject::ANIMATION, number);
    let own = record(subject, animation.id().map(|id| ("id", id.into())));
    let own = own.with("name", Value::Text(animation.name().to_owned()));
    let steps = animation
        .steps()
        .iter()
        .enumerate()
        .map(move |(number, step)| {
            let fields = [
                ("frame", step.frame().map_or(NONE, |frame| frame.0.into())),
                ("ticks", step.ticks.into()),
                ("x", step.offset().x.into()),
                ("y", step.offset().y.into()),
            ];
            let mark = match step.mark() {
                None => "none",
                Some(Mark::LoopStart) => "loop_start",
                Some(Mark::LoopEnd) => "loop_end",
                Some(Mark::Wait) => "wait",
            };
            record(subject.child(Subject::STEP, number), fields)
                .with("mark", Value::Text(mark.into()))
        });
    [own].into_iter().chain(steps)
}

/// Returns a skeleton's records. A skeleton has at most 256 of each element, so the records are
/// collected eagerly.
fn of_skeleton(skeleton: &Skeleton, animations: &[Animation]) -> Vec<Record> {
    let origin = [
        ("x", skeleton.origin.x.into()),
        ("y", skeleton.origin.y.into()),
    ];
    let mut records = vec![record(Subject::the("skeleton"), origin)];
    for (number, joint) in skeleton.joints.iter().enumerate() {
        let fields = [
            ("parent", joint.parent.map_or(NONE, i64::from)),
            ("quarter_turns", (joint.bearing.0 * 4.0) as i64),
            ("inherits_angle", joint.inherits_angle.into()),
            ("flip_x", joint.mirror[0].into()),
            ("flip_y", joint.mirror[1].into()),
        ];
        records.push(record(Subject::new("joint", number), fields));
    }
    for (number, pose) in skeleton.poses.iter().enumerate() {
        for (joint, it) in pose.iter().enumerate() {
            let frame = it.picture.map(|picture| skeleton.picture_frames[picture]);
            let fields = [
                ("angle", it.angle.into()),
                ("distance", it.distance.into()),
                ("frame", frame.map_or(NONE, |frame| frame.0.into())),
            ];
            records.push(record(
                Subject::new("pose", number).child("joint", joint),
                fields,
            ));
        }
    }
    let place = |point: JointPoint| {
        [
            ("joint", point.joint.into()),
            ("angle", (point.bearing.0 * 65536.0) as i64),
            ("distance", point.distance.into()),
        ]
    };
    for (number, hitbox) in skeleton.hitboxes.iter().enumerate() {
        let fields = place(hitbox.centre).into_iter().chain([
            ("width", hitbox.size[0].into()),
            ("height", hitbox.size[1].into()),
            ("deals_damage", hitbox.deals_damage.into()),
            ("takes_damage", hitbox.takes_damage.into()),
        ]);
        records.push(record(Subject::new(Subject::HITBOX, number), fields));
    }
    for (number, &point) in skeleton.points.iter().enumerate() {
        records.push(record(Subject::new("point", number), place(point)));
    }
    for (number, &joint) in skeleton.draw_order.iter().enumerate() {
        records.push(record(
            Subject::new("draw order", number),
            [("joint", joint.into())],
        ));
    }
    for (number, (poses, animation)) in skeleton.keys.iter().zip(animations).enumerate() {
        let subject = Subject::new("skeleton animation", number);
        records.push(record(subject, []));
        for (key, (&pose, step)) in poses.iter().zip(animation.steps()).enumerate() {
            let fields = [("pose", pose.into()), ("ticks", step.ticks.into())];
            records.push(record(subject.child("key", key), fields));
        }
    }
    records
}
