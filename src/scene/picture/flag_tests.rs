//! What flags look like, and how they answer the sliders.

use super::still::{Image, draw};
use super::tests::assert_snapshot;
use super::{Look, Picture, Sign, fill};
use crate::core::base::progress::Progress;
use crate::core::scheme::{FitOptions, Keep, Scheme, Smoothing};
use crate::core::testing::{options, sample, scattered};
use crate::core::verdict::{Property, Verdict};
use crate::document::view::{Layer, View};
use crate::document::{Content, DocumentData, Scattered, examples};
use crate::model::Model;
use crate::render::scene::DASHED;
use crate::scene::theme::Theme;

fn storm(watch: Property, adjust: impl FnOnce(&mut FitOptions)) -> DocumentData {
    let mut document = (examples::find("storm").unwrap().make)().unwrap();
    document.view = View { watch: Some(watch), ..View::default() };
    adjust(&mut document.content.scattered_mut().unwrap().options);
    document
}

fn picture(document: &DocumentData) -> Picture {
    Picture::of(&document.content, Look::new(&document.view, Theme::default()), None, &Progress::default()).unwrap()
}

fn image(document: &DocumentData) -> Image {
    let progress = Progress::default();
    let model = Model::build(&document.content, None, &progress).unwrap();
    draw(model, &document.view, Theme::default(), [600, 400], &progress).unwrap()
}

/// How many pixels of the surface are plainly red.
fn red_pixels(mut document: DocumentData) -> usize {
    document.view.layers = [Layer::Surface, Layer::Flags].into();
    let is_red = |&&[r, g, b]: &&[u8; 3]| u16::from(r) > 2 * u16::from(g) && r > b;
    image(&document).pixels.iter().filter(is_red).count()
}

#[test]
fn a_fault_fades_as_gamma_falls() {
    let at = |gamma: f64| storm(Property::Positive, |options| options.gamma = gamma);
    assert_snapshot("storm-gamma-1", &image(&at(1.0)));
    assert_snapshot("storm-gamma-0.1", &image(&at(0.1)));
    let [full, half, tenth] = [1.0, 0.5, 0.1].map(|gamma| red_pixels(at(gamma)));
    assert!(full > 300 && 4 * half < 3 * full && 5 * tenth < full, "{full}, {half} and {tenth} red pixels");
}

#[test]
fn no_slider_moves_the_scale_of_the_fill() {
    for watch in [Property::Positive, Property::Convex, Property::Monotone] {
        let before = picture(&storm(watch, |_| {})).full_depth;
        assert!(before.is_some());
        assert_eq!(picture(&storm(watch, |options| options.gamma = 0.1)).full_depth, before);
        assert_eq!(picture(&storm(watch, |options| options.weight = 30.0)).full_depth, before);
    }
}

#[test]
fn smoothing_does_not_move_the_scale_of_the_fill() {
    let sites = sample(&scattered(60, 1), |x, y| (6.0 * x).sin() * (5.0 * y).cos());
    let models = [1e-9, 1.0].map(|stiffness| {
        let options = FitOptions { smooth: Some(Smoothing::Stiffness(stiffness)), ..FitOptions::default() };
        let content = Content::Scattered(Scattered { options, ..Scattered::new(sites.clone()) });
        Model::build(&content, None, &Progress::default()).unwrap()
    });
    for watch in [Property::Positive, Property::Convex, Property::Monotone] {
        let question = View { watch: Some(watch), ..View::default() }.question().unwrap();
        let [light, heavy] = models.each_ref().map(|model| fill::full_depth(model, &question));
        assert!(light.is_some() && light == heavy, "{watch}: {light:?} and {heavy:?}");
    }
}

#[test]
fn the_key_lists_only_what_is_drawn() {
    let signs = |document: DocumentData| picture(&document).signs(&document.view);
    assert_eq!(signs(storm(Property::Positive, |_| {})), [Sign::Outline, Sign::Fill, Sign::Shore, Sign::Site]);
    let mended = signs(storm(Property::Positive, |options| options.choose_keep(Keep::Positive)));
    assert!(mended.contains(&Sign::Halo) && mended.contains(&Sign::Lift) && !mended.contains(&Sign::Outline));
    let flat = storm(Property::Convex, |options| options.scheme = Some(Scheme::Linear));
    assert_eq!(signs(flat), [Sign::Outline, Sign::Crease, Sign::Site]);
}

#[test]
fn a_failing_net_fills_nothing() {
    let at = |watch: Property| storm(watch, |options| options.scheme = Some(Scheme::PowellSabin));
    assert_eq!(picture(&at(Property::NetConvex)).report().verdict(), Verdict::Violated);
    assert!(10 * red_pixels(at(Property::NetConvex)) < red_pixels(at(Property::Convex)));
}

#[test]
fn pending_triangles_are_dashed_until_they_settle_as_a_full_check_would() {
    let mut options = options(Scheme::RationalCubic, Keep::None);
    options.weight = 1.2;
    let sites = sample(&scattered(200, 1), |x, y| x.exp() + y * y);
    let view = View { watch: Some(Property::Convex), ..View::default() };
    let document = DocumentData { content: Content::Scattered(Scattered { options, ..Scattered::new(sites) }), view };
    let has_dashes = |picture: &Picture| {
        picture.scene.surface.iter().flat_map(|chunk| &chunk.vertices).any(|vertex| vertex.flag == DASHED)
    };

    let hasty = picture(&document);
    assert!(has_dashes(&hasty) && hasty.signs(&document.view).contains(&Sign::Pending));
    let settled = hasty.settled(&Progress::default()).unwrap();
    assert!(!has_dashes(&settled) && settled.pending_count() == 0);
    assert_eq!(settled.report().verdicts(), settled.model.surface().check(Property::Convex).verdicts());
}
