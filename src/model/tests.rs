use std::collections::BTreeSet;

use crate::core::data::sites::Site;
use crate::model::edit::in_full;
use glam::DVec2;
use proptest::prelude::*;

use super::Model;
use super::edit::{Item, Motion};
use crate::core::mesh::{SiteId, TriangleId, VertexId};
use crate::core::scheme::Scheme;
use crate::core::scheme::powell_sabin::Step;
use crate::core::testing::*;
use crate::document::history::History;
use crate::document::layouts::Layout;
use crate::document::*;

fn build(content: &Content) -> Model {
    Model::build(content, None, &Default::default()).unwrap()
}

fn wavy(change: impl FnOnce(&mut Scattered)) -> Model {
    let mut content = Layout::Scattered.document(5, "sin(2*x) * cos(y)").unwrap().content;
    change(content.scattered_mut().unwrap());
    build(&content)
}

fn lifted(model: &Model, item: Item, dz: f64) -> Model {
    build(&model.moved(&in_full([item]), Motion::Lift(dz)))
}

#[test]
fn a_control_point_moves_alone_and_the_surface_stays_smooth() {
    for steps in [vec![], vec![Step::Triadic]] {
        let before = wavy(|scattered| (scattered.subdivision.steps, scattered.options.gamma) = (steps, 0.5));
        let after = lifted(&before, Item::Control { vertex: VertexId::new(12), corner: 1 }, 0.25);
        for corner in 0..3 {
            let [from, to] = [&before, &after]
                .map(|model| model.position(Item::Control { vertex: VertexId::new(12), corner }).unwrap());
            assert!((to - from).distance(glam::DVec3::Z * if corner == 1 { 0.25 } else { 0.0 }) < 1e-12);
        }
        assert_smooth(after.surface());
    }
}

#[test]
fn a_control_point_changes_only_the_triangles_around_its_site() {
    let before = wavy(|_| {});
    let content = before.moved(&in_full([Item::Control { vertex: VertexId::new(12), corner: 1 }]), Motion::Lift(0.25));
    let centre = |model: &Model, triangle: TriangleId| {
        model.surface().patch(triangle).value(crate::core::base::geometry::CENTROID)
    };
    for after in [build(&content), Model::build(&content, Some(&before), &Default::default()).unwrap()] {
        let differs = |&triangle: &TriangleId| (centre(&before, triangle) - centre(&after, triangle)).abs() > 1e-12;
        let changed: BTreeSet<TriangleId> = before.surface().mesh().triangle_ids().filter(differs).collect();
        assert_eq!(changed, before.surface().mesh().star(VertexId::new(12)).map(|(triangle, _)| triangle).collect());
        for site in after.sites() {
            assert!((after.surface().value(site.x, site.y).unwrap() - site.z).abs() < 1e-12);
        }
    }
}

#[test]
fn a_fine_edit_changes_only_its_star_and_survives_coarse_edits() {
    let before = wavy(|scattered| scattered.subdivision.steps = vec![Step::Triadic; 2]);
    let vertex = VertexId::new(before.surface().mesh().points.len() - 100);
    let after = lifted(&before, Item::ControlTriangle(vertex), 1.0);
    let centre = |model: &Model, triangle: TriangleId| {
        model.surface().patch(triangle).value(crate::core::base::geometry::CENTROID)
    };
    let changed: BTreeSet<TriangleId> =
        before.surface().mesh().triangle_ids().filter(|&t| centre(&before, t) != centre(&after, t)).collect();
    assert_eq!(changed, before.surface().mesh().star(vertex).map(|(triangle, _)| triangle).collect());

    let mut content = after.content().clone();
    content.scattered_mut().unwrap().remove_sites(&[SiteId::new(20)].into());
    let edited = build(&content);
    content.scattered_mut().unwrap().subdivision.edits.clear();
    let plain = build(&content);
    let lifts = edited.spline().unwrap().tangents.iter().zip(&plain.spline().unwrap().tangents).map(|(a, b)| a.z - b.z);
    assert!((lifts.sum::<f64>() - 1.0).abs() < 1e-12);
}

#[test]
fn a_net_point_follows_its_drag() {
    for scheme in [Scheme::RationalCubic, Scheme::Quartic] {
        let before = wavy(|scattered| scattered.options.scheme = Some(scheme));
        let item = Item::NetPoint {
            vertex: VertexId::new(9),
            towards: before.surface().mesh().neighbours(VertexId::new(9)).next().unwrap(),
        };
        let after = lifted(&before, item, 0.3);
        assert!((after.position(item).unwrap().z - before.position(item).unwrap().z - 0.3).abs() < 1e-12);
        assert_smooth(after.surface());
    }
}

#[test]
fn own_values_follow_their_sites_through_a_deletion() {
    let mut scattered = Scattered::new(sample(&lattice(3), waves));
    scattered.tuning.gammas = [(SiteId::new(1), 0.1), (SiteId::new(5), 0.5)].into();
    scattered.tuning.set_weights(&[[0, 1, 3].map(SiteId::new), [4, 5, 8].map(SiteId::new)], 7.0);
    scattered.remove_sites(&[SiteId::new(1)].into());
    assert_eq!(scattered.tuning.gammas, [(SiteId::new(4), 0.5)].into());
    assert_eq!(scattered.tuning.weights.iter().map(|own| own.sites).collect::<Vec<_>>(), [[3, 4, 7].map(SiteId::new)]);
    assert_eq!(scattered.add_sites(vec![Site::new(0.3, 0.3, 1.0), Site::new(1.0, 1.0, 9.0)]), [7, 8].map(SiteId::new));
    assert_eq!(scattered.sites[7].z, 9.0);
}

proptest! {
    #![proptest_config(cases(32))]

    #[test]
    fn any_edits_undone_restore_the_document(edits in proptest::collection::vec((0..9u8, 0..1000usize, -1.0..1.0f64), 1..12)) {
        let mut model = wavy(|_| {});
        let (mut history, mut states) = (History::new(model.content().clone()), vec![model.content().clone()]);
        for (kind, pick, amount) in edits {
            let (site, vertex) = (SiteId::new(pick % model.sites().len()), VertexId::new(pick % model.surface().mesh().points.len()));
            let mut content = match kind {
                0 => model.moved(&in_full([Item::Site(site)]), Motion::Lift(amount)),
                1 => model.moved(&in_full([Item::Site(site)]), Motion::Slide(DVec2::new(amount, 0.3) / 3.0)),
                2 => model.moved(&in_full([Item::Control { vertex, corner: pick % 3 }]), Motion::Lift(amount)),
                3 => model.moved(&in_full([Item::ControlTriangle(vertex)]), Motion::Tilt(DVec2::splat(amount))),
                _ => model.content().clone(),
            };
            let scattered = content.scattered_mut().unwrap();
            match kind {
                4 => _ = scattered.add_sites(vec![Site::new(amount, pick as f64 / 1000.0, amount)]),
                5 => scattered.remove_sites(&[site].into()),
                6 => scattered.options.gamma = amount.abs(),
                7 if scattered.subdivision.steps.is_empty() => scattered.subdivision.steps.push(Step::Triadic),
                8 => scattered.subdivision.remove_finest(),
                _ => {}
            }
            model = Model::build(&content, Some(&model), &Default::default()).unwrap();
            let afresh = build(&content).surface().clone();
            assert_matches(model.surface(), |x, y| afresh.value(x, y).unwrap(), 1e-9);
            history.commit(&content);
            states.push(content);
        }
        states.dedup();
        let mut content = model.content().clone();
        for earlier in states.iter().rev().skip(1) {
            history.undo(&mut content);
            prop_assert_eq!(&content, earlier);
        }
        prop_assert!(!history.can_undo());
        for later in &states[1..] {
            history.redo(&mut content);
            prop_assert_eq!(&content, later);
        }
    }
}
