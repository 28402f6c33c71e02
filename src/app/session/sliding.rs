//! Makes the edits of control triangles follow the sites that a gesture slides, in whatever way it does so.
//!
//! While the gesture lasts they only move with the plan. At its end they go to the vertices of the new mesh. That is
//! done here and now, so that no undo step and no saved file holds the slid sites without it.

use crate::core::base::progress::Progress;
use crate::document::subdivision::FineEdit;
use crate::document::{Content, Scattered};
use crate::model::Model;

/// A gesture under way that has slid sites.
pub(super) struct Sliding {
    /// The model of the content before the gesture.
    before: Model,
    /// The edits as they stand on its vertices.
    unmoved: Vec<FineEdit>,
    /// What they became in the last frame.
    moved: Vec<FineEdit>,
}

impl Sliding {
    /// Moves the edits of `content` for its slides since `committed`. Returns what the gesture's next frame needs.
    pub fn follow(
        under_way: Option<Self>,
        committed: &Content,
        content: &mut Content,
        shown: Option<&Model>,
        is_at_rest: bool,
    ) -> Option<Self> {
        let start = committed.scattered()?;
        let scattered = content.scattered_mut()?;
        // A drag makes its content afresh in each frame, but a number that is dragged changes it in place.
        let under_way = under_way.filter(|sliding| are_placed_alike(sliding.before.content().scattered(), start));
        if let Some(sliding) = &under_way
            && sliding.moved == scattered.subdivision.edits
        {
            scattered.subdivision.edits.clone_from(&sliding.unmoved);
        }
        if scattered.subdivision.edits.is_empty() || !is_slide(start, scattered) {
            return None;
        }

        let progress = Progress::default();
        let before = match under_way {
            Some(sliding) => sliding.before,
            None => Model::build(committed, shown, &progress).ok()?,
        };
        let unmoved = std::mem::take(&mut scattered.subdivision.edits);
        let mut moved = before.edits_slid(&unmoved, &scattered.sites);
        // Content that has no surface is refused once its picture is asked for.
        if is_at_rest && let Ok(after) = Model::build(&Content::Scattered(scattered.clone()), shown, &progress) {
            moved = before.edits_carried(&unmoved, &after);
        }
        scattered.subdivision.edits.clone_from(&moved);
        if is_at_rest { None } else { Some(Self { before, unmoved, moved }) }
    }
}

/// Whether the same sites stand elsewhere. Adding or removing sites, or changing a mirror, gives them new numbers.
fn is_slide(start: &Scattered, now: &Scattered) -> bool {
    let are_same_sites = start.sites.len() == now.sites.len() && start.domain.sketch.mirror == now.domain.sketch.mirror;
    are_same_sites && !are_placed_alike(Some(start), now)
}

fn are_placed_alike(a: Option<&Scattered>, b: &Scattered) -> bool {
    a.is_some_and(|a| a.sites.iter().map(|site| site.position()).eq(b.sites.iter().map(|site| site.position())))
}
