use std::collections::BTreeSet;
use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::{Aids, Falloff, Fixed, Item, Motion, Transform};
use crate::core::base::geometry::Tangent;
use crate::core::data::sites::Site;
use crate::core::mesh::{SiteId, TriangleId, VertexId};
use crate::core::scheme::powell_sabin::Step;
use crate::core::scheme::{Keep, Scheme};
use crate::core::testing::*;
use crate::document::{Content, Scattered};
use crate::model::Model;
use crate::model::edit::in_full;

/// A grid on the unit square.
fn unit_lattice(count: usize) -> Vec<DVec2> {
    lattice(count).into_iter().map(|point| (point + 1.0) / 2.0).collect()
}

fn build(content: &Content) -> Model {
    Model::build(content, None, &Default::default()).unwrap()
}

fn model_of(sites: Vec<Site>, scheme: Scheme, change: impl FnOnce(&mut Scattered)) -> Model {
    let mut scattered = Scattered::new(sites);
    scattered.options.scheme = Some(scheme);
    change(&mut scattered);
    build(&Content::Scattered(scattered))
}

fn wavy(scheme: Scheme, change: impl FnOnce(&mut Scattered)) -> Model {
    model_of(sample(&unit_lattice(5), waves), scheme, change)
}

/// The unit square and its image in x = 0.
fn mirrored() -> Model {
    model_of(sample(&unit_lattice(3), waves), Scheme::Fair, |scattered| scattered.domain.sketch.mirror.x = Some(0.0))
}

fn site_at(model: &Model, x: f64, y: f64) -> Item {
    Item::Site(SiteId::new(model.sites().iter().position(|site| site.position() == DVec2::new(x, y)).unwrap()))
}

fn rise(before: &Model, after: &Model, item: Item) -> f64 {
    after.position(item).unwrap().z - before.position(item).unwrap().z
}

fn triangle_at(model: &Model, x: f64, y: f64) -> TriangleId {
    let mesh = model.handle_mesh();
    mesh.locate(mesh.frame.to_mesh(DVec2::new(x, y))).unwrap().0
}

fn assert_follows(before: &Model, items: &BTreeSet<Item>) -> Model {
    let after =
        build(&before.moved(&in_full(items.iter().copied()), Motion::Lift(0.25))).at_level(Some(before.level()));
    for &item in items {
        assert!((rise(before, &after, item) - 0.25).abs() < 1e-9, "{item:?} rose {}", rise(before, &after, item));
    }
    assert_smooth(after.surface());
    after
}

#[test]
fn every_bezier_point_follows_its_drag_and_the_surface_stays_smooth() {
    let damped = wavy(Scheme::PowellSabin, |scattered| scattered.options.gamma = 0.5);
    let fine = wavy(Scheme::PowellSabin, |scattered| scattered.subdivision.steps = vec![Step::Dyadic]);
    for before in [damped, fine] {
        let points = before.bezier_points(triangle_at(&before, 0.3, 0.4));
        for &(item, _) in &points {
            assert_follows(&before, &[item].into());
        }
        assert_follows(&before, &points.iter().map(|&(item, _)| item).collect());
    }
}

#[test]
fn the_net_lists_each_ordinate_once_and_only_a_vertex_moves_its_site() {
    let model = wavy(Scheme::PowellSabin, |_| {});
    let mesh = model.handle_mesh();
    let points: Vec<(Item, DVec3)> = mesh.triangle_ids().flat_map(|triangle| model.bezier_points(triangle)).collect();
    assert_eq!(points.len(), mesh.points.len() + 3 * mesh.edges().count() + 7 * mesh.triangles.len());
    for (item, position) in points {
        let content = model.moved(&in_full([item]), Motion::Lift(0.25));
        for (old, new) in model.sites().iter().zip(content.scattered().unwrap().sites.iter()) {
            assert_eq!(new.z != old.z, old.position().distance(position.truncate()) < 1e-12);
        }
    }
}

#[test]
fn points_follow_on_a_mirror_and_on_both_sides_of_it() {
    let before = mirrored();
    for x in [-0.52, -0.001, 0.001] {
        let triangle = triangle_at(&before, x, 0.43);
        let mut items: Vec<Item> =
            before.bezier_points(triangle).into_iter().map(|(item, _)| item).step_by(3).collect();
        items.extend(before.handle_mesh().corners(triangle).map(|vertex| Item::Control { vertex, corner: 1 }));
        for item in items {
            let after = assert_follows(&before, &[item].into());
            assert_matches(after.surface(), |x, y| after.surface().value(-x, y).unwrap(), 1e-9);
        }
    }
    // A vertex and its image are both selected here, and must rise once.
    assert_follows(&before, &before.handle_mesh().used_vertices().map(Item::ControlTriangle).collect());
}

#[test]
fn the_handles_of_a_split_quartic_are_points_of_its_net_and_follow() {
    let models = awkward_layouts().into_iter().map(|(_, points)| points).chain([scattered(40, 1)]);
    let mut models = models
        .filter(|points| points.len() <= 100)
        .map(|points| model_of(sample(&points, waves), Scheme::Quartic, |_| {}));
    let dataset_size = |model: &Model| model.fit().unwrap().dataset.mesh.points.len();
    let before = models.find(|model| model.surface().mesh().points.len() > dataset_size(model)).unwrap();
    let mesh = before.surface().mesh();
    let mut checked = 0;
    for vertex in mesh.vertex_ids() {
        for (triangle, corner) in mesh.star(vertex) {
            let towards = mesh.corners(triangle)[(corner + 1) % 3];
            let item = Item::NetPoint { vertex, towards };
            let Some(position) = before.position(item) else {
                assert!(vertex.index() >= dataset_size(&before));
                continue;
            };
            let mut at = [0; 3];
            at[corner] = 3;
            at[(corner + 1) % 3] = 1;
            let (_, piece) = before.surface().patch(triangle).pieces().next().unwrap();
            assert!((piece.form.control_net().get(at) - position.z).abs() < 1e-9);

            if towards.index() >= dataset_size(&before) && before.why_fixed(item).is_none() && checked < 3 {
                let after = build(&before.moved(&in_full([item]), Motion::Lift(0.01)));
                let offset = mesh.frame.to_mesh(position.truncate()) - mesh.points[vertex];
                assert!((after.tangent(vertex).unwrap().at(offset) - position.z - 0.01).abs() < 1e-9);
                checked += 1;
            }
        }
    }
    assert!(checked > 0);
}

#[test]
fn a_net_that_the_fit_chooses_says_so() {
    let bowl = sample(&unit_lattice(4), |x, y| x * x + y * y);
    let convex = model_of(bowl, Scheme::Quartic, |scattered| scattered.options.choose_keep(Keep::Convex));
    assert_eq!(convex.why_net_is_fixed(), Fixed::ChosenByFit);
    assert_eq!(wavy(Scheme::Quartic, |_| {}).why_net_is_fixed(), Fixed::KeepsSmooth);
}

#[test]
fn a_soft_selection_fades_to_its_radius_and_counts_mirror_images() {
    let aids = Aids { radius: Some(0.5), falloff: Falloff::Linear, ..Aids::default() };
    let before = wavy(Scheme::PowellSabin, |_| {});
    let shares = before.shares(&[site_at(&before, 0.5, 0.5)].into(), &aids);
    let after = build(&before.moved(&shares, Motion::Lift(1.0)));
    for (x, expected) in [(0.5, 1.0), (0.75, 0.5), (1.0, 0.0)] {
        assert!((rise(&before, &after, site_at(&before, x, 0.5)) - expected).abs() < 1e-12);
    }

    let model = mirrored();
    let vertex = model.handle_mesh().corners(triangle_at(&model, 0.8, 0.5))[0];
    let selected = Item::Control { vertex, corner: 0 };
    let shares = model.shares(&[selected].into(), &aids);
    assert!(shares.iter().any(|(&item, &share)| model.position(item).unwrap().x < -0.5 && share > 0.5));
    let after = build(&model.moved(&shares, Motion::Lift(0.25)));
    assert!((rise(&model, &after, selected) - 0.25).abs() < 1e-9);
}

#[test]
fn smoothing_lowers_a_spike_and_leaves_a_plane() {
    let plane = model_of(sample(&scattered(30, 2), |x, y| 2.0 * x - y), Scheme::PowellSabin, |_| {});
    let all = plane.shares(&SiteId::all(30).map(Item::Site).collect(), &Aids::default());
    assert_matches(build(&plane.transformed(&all, Transform::Smooth)).surface(), |x, y| 2.0 * x - y, 1e-9);

    let spiked =
        model_of(sample(&unit_lattice(5), |x, y| f64::from(x == 0.5 && y == 0.5)), Scheme::PowellSabin, |_| {});
    let spike = site_at(&spiked, 0.5, 0.5);
    let after = build(&spiked.transformed(&[(spike, 1.0)].into(), Transform::Smooth));
    assert!((rise(&spiked, &after, spike) + 4.0 / 9.0).abs() < 1e-9);
}

#[test]
fn a_coarse_level_shows_the_finished_surface() {
    let plain = wavy(Scheme::PowellSabin, |scattered| scattered.subdivision.steps = vec![Step::Dyadic]);
    let vertex = VertexId::new(plain.handle_mesh().points.len() - 5);
    let finished = build(&plain.moved(&in_full([Item::ControlTriangle(vertex)]), Motion::Lift(1.0)));
    let coarse = finished.clone().at_level(Some(0));
    assert_eq!(coarse.handle_mesh().points.len(), 25);
    assert_matches(coarse.surface(), |x, y| finished.surface().value(x, y).unwrap(), 1e-12);

    let after = assert_follows(&coarse, &[Item::Control { vertex: VertexId::new(12), corner: 0 }].into());
    assert_eq!(after.content().scattered().unwrap().subdivision.edits.len(), 1);
    assert!(after.changed_triangles(&coarse).is_none_or(|changed| changed.len() >= 4 * 4));
}

#[test]
fn given_slopes_turn_and_stretch_with_their_sites() {
    let on_plane = |point: &DVec2| Site::new(point.x, point.y, 0.5 * point.x).with_gradient([0.5, 0.0]);
    let model = model_of(unit_lattice(3).iter().map(on_plane).collect(), Scheme::PowellSabin, |_| {});
    let shares = SiteId::all(9).map(|site| (Item::Site(site), 1.0)).collect();
    for (transform, expected) in [
        (Transform::Scale(DVec3::new(2.0, 1.0, 3.0)), DVec2::new(0.75, 0.0)),
        (Transform::Rotate(DVec3::Z * 90.0), DVec2::new(0.0, 0.5)),
        (Transform::Rotate(DVec3::Y * 0.5f64.atan().to_degrees()), DVec2::ZERO),
    ] {
        for site in build(&model.transformed(&shares, transform)).sites() {
            assert!(site.gradient.unwrap().abs_diff_eq(expected, 1e-12), "{transform:?}: {site:?}");
        }
    }
}

/// The content after `moved`, with its edits carried as the window carries them.
fn with_edits_carried(before: &Model, moved: Content) -> Model {
    let mut scattered = moved.scattered().unwrap().clone();
    scattered.subdivision.edits = before.edits_carried(&scattered.subdivision.edits, &build(&moved));
    build(&Content::Scattered(scattered))
}

/// Lifts each vertex of the finest level by the amount that `lift` gives for it, unless that is zero.
fn with_lifts(plain: &Model, lift: impl Fn(VertexId, DVec2) -> f64) -> Model {
    let mut scattered = plain.content().scattered().unwrap().clone();
    let mesh = plain.handle_mesh();
    for vertex in mesh.used_vertices() {
        let at = mesh.frame.to_user(mesh.points[vertex]);
        if lift(vertex, at) != 0.0 {
            scattered.subdivision.edit(plain.level(), at, Tangent { z: lift(vertex, at), gradient: DVec2::ZERO });
        }
    }
    build(&Content::Scattered(scattered))
}

/// On a level surface, the heights of a vertex's neighbours, sorted, and then its own.
fn neighbourhoods(model: &Model) -> BTreeSet<Vec<i64>> {
    let spline = model.spline().unwrap();
    let height = |vertex: VertexId| spline.tangents[vertex].z.round() as i64;
    let around = |vertex: VertexId| {
        let mut heights: Vec<i64> = spline.mesh.neighbours(vertex).map(height).collect();
        heights.sort_unstable();
        heights.push(height(vertex));
        heights
    };
    spline.mesh.used_vertices().map(around).collect()
}

#[test]
fn every_fine_edit_stays_on_its_vertex_when_a_site_slides() {
    let mut points: Vec<DVec2> = (0..6).map(|corner| DVec2::from_angle(f64::from(corner) * TAU / 6.0)).collect();
    points.push(DVec2::ZERO);
    for steps in [vec![Step::Triadic; 2], vec![Step::Dyadic, Step::Triadic]] {
        let plain = model_of(sample(&points, |_, _| 0.0), Scheme::PowellSabin, |data| data.subdivision.steps = steps);
        // Each vertex gets a height of its own, which then tells it from the others.
        let before = with_lifts(&plain, |vertex, _| 1.0 + vertex.index() as f64);
        for (site, offset) in [(6, DVec2::new(0.25, 0.1)), (0, DVec2::new(0.3, -0.15))] {
            let moved = before.moved(&in_full([Item::Site(SiteId::new(site))]), Motion::Slide(offset));
            assert_ne!(neighbourhoods(&build(&moved)), neighbourhoods(&before));
            assert_eq!(neighbourhoods(&with_edits_carried(&before, moved)), neighbourhoods(&before));
        }
    }
}

#[test]
fn a_plateau_follows_a_point_of_a_mirrored_design_with_no_spike_or_dimple() {
    let plain = model_of(sample(&unit_lattice(3), |_, _| 0.0), Scheme::Fair, |scattered| {
        scattered.domain.sketch.mirror.x = Some(0.0);
    });
    let centre = DVec2::splat(0.5);
    let before = with_lifts(&plain, |_, at| f64::from(at.distance(centre) < 0.25));
    let offset = DVec2::new(0.22, 0.13);
    let after =
        with_edits_carried(&before, before.moved(&in_full([site_at(&before, 0.5, 0.5)]), Motion::Slide(offset)));
    let spline = after.spline().unwrap();
    let mut on_plateau = 0;
    for vertex in spline.mesh.used_vertices() {
        let at = after.edit_mirror().folded(spline.mesh.frame.to_user(spline.mesh.points[vertex]));
        let z = spline.tangents[vertex].z;
        assert!(z < 1.0 + 1e-9, "{z} at {at}");
        if at.distance(centre + offset) < 0.1 {
            assert!((z - 1.0).abs() < 1e-9, "{z} at {at}");
            on_plateau += 1;
        }
    }
    assert!(on_plateau >= 2);
}

#[test]
fn fine_edits_turn_with_the_whole_surface() {
    let plain = model_of(sample(&scattered(12, 3), |_, _| 0.0), Scheme::PowellSabin, |scattered| {
        scattered.subdivision.steps = vec![Step::Triadic];
    });
    let vertex = plain.handle_mesh().corners(triangle_at(&plain, 0.0, 0.0))[0];
    let before = build(&plain.moved(&in_full([Item::Control { vertex, corner: 0 }]), Motion::Lift(1.0)));
    let all = in_full(SiteId::all(12).map(Item::Site));
    let after = with_edits_carried(&before, before.transformed(&all, Transform::Rotate(DVec3::Z * 90.0)));
    let turned = |point: DVec2| after.sites()[0].position() + (point - before.sites()[0].position()).perp();
    for point in probes(before.surface(), 1) {
        let [old, new] = [before.surface().sample(point), after.surface().sample(turned(point))];
        assert!((old.unwrap().z - new.unwrap().z).abs() < 1e-9);
    }
}
