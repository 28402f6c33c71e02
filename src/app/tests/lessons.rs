//! Every lesson opens. Those on nets and on surfaces are followed to the letter in files of their own.

use super::*;
use crate::document::examples;
use crate::model::net_models::NetFacts;

impl Window {
    pub(super) fn net_facts(&self) -> &NetFacts {
        self.picture().model.net_facts().unwrap()
    }

    /// Whether the net is convex, and whether the surface is.
    pub(super) fn convexity(&self) -> (bool, bool) {
        assert!(self.net_facts().net != Verdict::Undecided && self.net_facts().surface != Verdict::Undecided);
        (self.net_facts().net == Verdict::Proven, self.net_facts().surface == Verdict::Proven)
    }

    pub(super) fn lift_ordinate(&mut self, slot: usize, dz: f64) {
        let position = self.picture().model.position(Item::Ordinate { simplex: 0, slot }).unwrap();
        self.drag(self.on_screen(position), self.on_screen(position + DVec3::Z * dz));
    }
}

#[test]
fn every_lesson_opens_from_the_gallery() {
    let mut window = Window::example("fan");
    for example in examples::all() {
        window.press(Modifiers::COMMAND, Key::G);
        window.0.get_by_role_and_label(Role::Button, example.title).click_accesskit();
        window.settle();
        assert!(window.shows(example.lesson) && window.session().error.is_none(), "{}", example.name);
    }
}
