//! The light, the ground and the aids for judging a surface.

use std::collections::BTreeSet;

use glam::{DVec2, DVec3};

use super::comb::Comb;
use super::still::draw;
use super::style::{CUBE_CORNER, Mark};
use super::{Attention, Look, Picture, Sign};
use crate::core::base::progress::Progress;
use crate::core::data::sites::Site;
use crate::core::mesh::VertexId;
use crate::core::scheme::{Keep, Scheme};
use crate::core::testing::{options, sample, scattered};
use crate::core::verdict::Property;
use crate::document::view::{Colouring, Layer, View, Viewpoint};
use crate::document::{Content, Scattered, examples};
use crate::model::Model;
use crate::model::edit::Item;
use crate::render::Renderer;
use crate::render::camera::Camera;
use crate::scene::theme::Theme;

const SIDE: usize = 200;

/// A spline that is exactly z = a x² + b y², over the square from −1 to 1.
fn quadric(a: f64, b: f64) -> Content {
    let mut sites = Vec::new();
    for index in 0..25 {
        let [x, y] = [index % 5, index / 5].map(|step| f64::from(step) / 2.0 - 1.0);
        sites.push(Site::new(x, y, a * x * x + b * y * y));
    }
    for site in &mut sites {
        site.gradient = Some([2.0 * a * site.x, 2.0 * b * site.y].into());
    }
    Content::Scattered(Scattered { options: options(Scheme::PowellSabin, Keep::None), ..Scattered::new(sites) })
}

fn bonnet() -> Content {
    (examples::find("bonnet").unwrap().make)().unwrap().content
}

fn view_of(layers: &[Layer]) -> View {
    View { watch: None, layers: layers.iter().copied().collect(), ..View::default() }
}

fn from_above(layers: &[Layer]) -> View {
    View { camera: Viewpoint::Top.pose(), ..view_of(layers) }
}

fn picture(content: &Content, view: &View) -> Picture {
    Picture::of(content, Look::new(view, Theme::default()), None, &Progress::default()).unwrap()
}

fn pixels(content: &Content, view: &View) -> Vec<[u8; 3]> {
    let model = Model::build(content, None, &Progress::default()).unwrap();
    draw(model, view, Theme::default(), [SIDE; 2], &Progress::default()).unwrap().pixels
}

fn count(pixels: &[[u8; 3]], is_wanted: impl Fn([u8; 3]) -> bool) -> usize {
    pixels.iter().filter(|&&pixel| is_wanted(pixel)).count()
}

#[test]
fn zebra_stripes_turn_multiply_and_soften() {
    let trough = quadric(-0.5, 0.0);
    let stripes = |adjust: fn(&mut View)| {
        let mut view = View { height: 0.4, ..from_above(&[Layer::Surface, Layer::Zebra]) };
        adjust(&mut view);
        pixels(&trough, &view)[SIDE * SIDE / 2..][SIDE / 4..3 * SIDE / 4].to_vec()
    };
    let edges = |row: &[[u8; 3]]| row.windows(2).filter(|pair| (pair[0][0] < 100) != (pair[1][0] < 100)).count();
    let greys = |row: &[[u8; 3]]| count(row, |[red, ..]| (40..150).contains(&red));

    let plain = stripes(|_| {});
    assert!(edges(&plain) >= 8, "{} edges", edges(&plain));
    assert!(edges(&stripes(|view| view.zebra.density = 2.0)).abs_diff(2 * edges(&plain)) <= 2);
    // The trough is straight along y, so stripes that tell of that direction have no edges.
    assert_eq!(edges(&stripes(|view| view.zebra.direction = 90.0)), 0);
    assert!(greys(&stripes(|view| view.zebra.softness = 1.0)) > 2 * greys(&plain));
}

#[test]
fn the_studio_shows_as_bright_boxes_on_dark_paint() {
    let dome = quadric(-0.5, -0.5);
    let steps_in_middle_column = |layers: &[Layer]| {
        let image = pixels(&dome, &View { colouring: Colouring::Plain, ..from_above(layers) });
        let column: Vec<u8> = (SIDE / 4..3 * SIDE / 4).map(|row| image[row * SIDE + SIDE / 2][0]).collect();
        column.windows(3).filter(|three| three[0].abs_diff(three[2]) > 60).count()
    };
    assert_eq!(steps_in_middle_column(&[Layer::Surface]), 0);
    assert!(steps_in_middle_column(&[Layer::Surface, Layer::Studio]) >= 4);
}

#[test]
fn silhouettes_are_multisampled() {
    let image = pixels(&quadric(0.0, 0.0), &view_of(&[Layer::Surface]));
    let background = Theme::default().background()[0];
    let surface = image[SIDE * SIDE / 2 + SIDE / 2][0];
    let blended = count(&image, |[red, ..]| red > surface + 40 && red < background - 30);
    assert!(blended > SIDE / 2, "{blended} pixels are partly covered");
}

#[test]
fn the_ground_fades_and_bears_a_shadow() {
    let view = from_above(&[Layer::Surface, Layer::Axes]);
    let picture = picture(&quadric(0.5, 0.5), &view);
    let mut camera = Camera { pose: view.camera, size: DVec2::splat(SIDE as f64) };
    camera.pose.distance = 12.0;
    let mut renderer = Renderer::headless().unwrap();
    let mut style = picture.style(&view, 1.0);
    style.surface = false;
    let image = renderer.image(&picture.scene, &style, &camera, &Progress::default()).unwrap();
    let brightness_at = |x: f64| {
        let at = camera.projector()(DVec3::new(x, 0.25, 0.0)).unwrap();
        image[at.y as usize * SIDE + at.x as usize][0]
    };
    let across = [0.25, 1.1, 1.75, 3.7].map(brightness_at);
    assert!(across[0] + 20 < across[1] && across[1] < across[2] && across[2] < across[3], "{across:?}");
    assert_eq!(image[0], Theme::default().background());
}

#[test]
fn the_split_is_drawn_without_the_surface() {
    let (bowl, view) = (quadric(0.5, 0.5), from_above(&[Layer::Split]));
    let picture = picture(&bowl, &view);
    assert_eq!(picture.scene.overlays[0].strokes.len(), 12 * picture.model.surface().triangle_count());
    assert!(count(&pixels(&bowl, &view), |[red, ..]| red < 230) > 10 * SIDE);
}

#[test]
fn control_triangles_have_a_dark_casing() {
    let view = from_above(&[Layer::Surface, Layer::ControlTriangles]);
    let mut picture = picture(&quadric(0.0, 0.0), &view);
    // Only the lines are left, since dots have dark rims of their own.
    std::sync::Arc::get_mut(&mut picture.scene.overlays[0]).unwrap().strokes.retain(|line| line.is_handle == 0.0);
    let mut style = picture.style(&view, 2.0);
    style.palette.fill([253, 231, 37]);
    let camera = Camera { pose: view.camera, size: DVec2::splat(2.0 * SIDE as f64) };
    let image = Renderer::headless().unwrap().image(&picture.scene, &style, &camera, &Progress::default()).unwrap();
    assert!(count(&image, |[red, green, _]| red < 110 && green < 110) > 5 * SIDE);
}

#[test]
fn a_rounded_crease_does_not_blank_the_curvature_map() {
    let picture = picture(&bonnet(), &View { colouring: Colouring::MeanCurvature, ..view_of(&[Layer::Surface]) });
    let limit = picture.colour_range[1];
    let evenly = (0..3600).map(|index| DVec2::new(f64::from(index % 60), f64::from(index / 60)) * 25.0 - 740.0);
    let samples = evenly.filter_map(|point| picture.model.surface().sample(point));
    let sizes: Vec<f64> = samples.map(|sample| Colouring::MeanCurvature.of(sample).abs()).collect();
    let share_within = sizes.iter().filter(|&&size| size <= limit).count() as f64 / sizes.len() as f64;
    assert!((0.87..0.93).contains(&share_within), "{share_within} of the area is within {limit}");
}

#[test]
fn a_chosen_range_colours_only_its_own_curvature() {
    let dome = quadric(-0.5, -0.5);
    let mut view = View { colouring: Colouring::MeanCurvature, ..from_above(&[Layer::Surface]) };
    let purple = |view: &View| count(&pixels(&dome, view), |[_, green, blue]| i32::from(blue) > i32::from(green) + 30);
    let automatic = purple(&view);
    view.curvature_limits.insert(Colouring::GaussianCurvature, 100.0);
    assert!(automatic > SIDE * SIDE / 8 && purple(&view) == automatic);
    view.curvature_limits.insert(Colouring::MeanCurvature, 100.0);
    assert_eq!(purple(&view), 0);
    assert_eq!(picture(&dome, &view).shown_range(&view), [-100.0, 100.0]);
}

#[test]
fn the_comb_of_a_parabola_has_its_curvature_and_stands_outside_the_bend() {
    let picture = picture(&quadric(-1.5, 0.0), &view_of(&[]));
    let heading = DVec2::new(0.8, 0.6);
    let comb = Comb::along(picture.model.surface(), [-heading, heading]);
    let bend = -3.0 * heading.x * heading.x;
    let stage = picture.stage.in_proportion();
    for &tooth in comb.teeth.iter().flatten() {
        let slope = bend * tooth.root.truncate().dot(heading);
        assert!((tooth.curvature - bend / (1.0 + slope * slope).powf(1.5)).abs() < 1e-9);
        let [[root, tip], [_, doubled]] = [1.0, 2.0].map(|scale| comb.ends(tooth, stage, scale));
        assert!(tip.z > root.z && (tip - root).dot(heading.extend(slope)).abs() < 1e-9);
        assert!((doubled - root).abs_diff_eq(2.0 * (tip - root), 1e-12));
    }
    assert!(comb.teeth.len() > 100 && comb.teeth.iter().all(Option::is_some));

    let straight = Comb::along(picture.model.surface(), [DVec2::new(0.3, -2.0), DVec2::new(0.3, 2.0)]);
    assert!(straight.typical.is_none() && straight.teeth[0].is_none());
    assert!(Comb::along(picture.model.surface(), [DVec2::ZERO; 2]).typical.is_none());
}

#[test]
fn the_comb_finds_a_narrow_crease_and_is_not_scaled_by_it() {
    let picture = picture(&bonnet(), &view_of(&[]));
    for y in [-300.0, -100.0, 100.0, 300.0] {
        let comb = Comb::along(picture.model.surface(), [DVec2::new(-700.0, y), DVec2::new(700.0, y)]);
        let tightest = comb.teeth.iter().flatten().map(|tooth| tooth.curvature.abs()).fold(0.0, f64::max);
        assert!(1.0 / tightest < 100.0 && 1.0 / comb.typical.unwrap().curvature.abs() > 1_000.0);
    }
}

#[test]
fn the_comb_is_drawn_as_a_layer() {
    let pink = |layers: &[Layer]| {
        count(&pixels(&quadric(-0.5, -0.5), &view_of(layers)), |[red, green, blue]| {
            red > 200 && green < 140 && blue > 120
        })
    };
    assert!(pink(&[Layer::Surface]) == 0 && pink(&[Layer::Surface, Layer::Comb]) > SIDE);
}

#[test]
fn crowded_controls_are_drawn_around_the_pointer_and_the_selection_but_faults_everywhere() {
    let sites = sample(&scattered(400, 1), |x, y| x * x - y * y);
    let content =
        Content::Scattered(Scattered { options: options(Scheme::PowellSabin, Keep::None), ..Scattered::new(sites) });
    let view = View { watch: Some(Property::NetConvex), ..view_of(&[Layer::ControlTriangles, Layer::Net]) };
    let centred = picture(&content, &view);
    assert!(centred.follows_attention() && (10..50).contains(&centred.plates.len()));

    let pointer = DVec2::new(0.5, 0.3);
    let pointed = centred.attending_to(Attention::new(Some(pointer), &BTreeSet::new()));
    assert!(pointed.plates.iter().all(|plate| plate.corners[0].truncate().distance(pointer) < 0.6));
    let overlay = &pointed.scene.overlays[0];
    let drawn_handles = overlay.strokes.iter().filter(|stroke| stroke.is_handle > 0.0).count();
    assert_eq!(drawn_handles, pointed.handles.len() + pointed.net_points.handles.len());
    assert_eq!(overlay.faces.len(), 3 * pointed.plates.len());

    let far = Item::ControlTriangle(VertexId::new(0));
    let has_far = |picture: &Picture| picture.plates.iter().any(|plate| plate.item == far);
    assert!(!has_far(&pointed) && has_far(&centred.attending_to(Attention::new(Some(pointer), &[far].into()))));

    let whole = Look { attention: None, ..centred.look.clone() };
    let whole = Picture::of(&content, whole, None, &Progress::default()).unwrap();
    let ridges = |picture: &Picture| {
        picture.scene.overlays[0].strokes.iter().filter(|line| line.colour == crate::scene::theme::VIOLATED).count()
    };
    assert!(whole.plates.len() >= 400 && ridges(&whole) > 400 && ridges(&pointed) == ridges(&whole));
}

#[test]
fn the_key_and_the_colour_bar_leave_the_corner_to_the_view_cube() {
    let view = view_of(&[Layer::Surface, Layer::ColourBar]);
    let picture = picture(&quadric(0.5, 0.5), &view);
    for width in (400..900).step_by(25).map(f64::from) {
        let size = DVec2::new(width, 400.0);
        let mut marks = picture.marks(&view, &Camera { pose: view.camera, size });
        marks.extend(picture.key(&[Sign::ControlTriangle; 12], width));
        for mark in marks {
            let Mark::Box { corners: [top_left, bottom_right], .. } = mark else { continue };
            assert!(bottom_right.x <= width - CUBE_CORNER || top_left.y >= CUBE_CORNER);
            assert!(bottom_right.cmple(size).all());
        }
    }
}

#[test]
fn settings_are_saved_and_checked() {
    let read = |text: &str| serde_json::from_str::<View>(text).unwrap();
    assert_eq!(read("{}"), View::default());
    let view = read(r#"{"zebra": {"density": 3}, "comb_scale": 2, "curvature_limits": {"mean-curvature": 0.01}}"#);
    assert!(view.validate().is_ok() && view.zebra.density == 3.0 && view.zebra.softness == 0.0);
    assert_eq!(read(&serde_json::to_string(&view).unwrap()), view);
    for (text, named) in [
        (r#"{"zebra": {"density": 0}}"#, "zebra density"),
        (r#"{"zebra": {"softness": 2}}"#, "zebra softness"),
        (r#"{"zebra": {"direction": 1e300}}"#, "zebra direction"),
        (r#"{"comb_scale": -1}"#, "comb_scale"),
        (r#"{"curvature_limits": {"mean-curvature": 0}}"#, "mean-curvature"),
        (r#"{"curvature_limits": {"height": 1}}"#, "height"),
    ] {
        assert!(read(text).validate().unwrap_err().to_string().contains(named), "{text}");
    }
}
