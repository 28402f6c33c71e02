//! The strip of icons down the left edge of the views. Sizes are in points.

use egui::scroll_area::ScrollBarVisibility;
use egui::{Frame, Key, Margin, Panel, RectAlign, Response, Role, ScrollArea, Sense, Tooltip, Ui, Vec2, WidgetInfo};

use super::icons::Icon;
use crate::app::commands::Command;
use crate::app::commands::shortcuts::SHORTCUTS;
use crate::app::commands::tool::Tool;
use crate::app::session::Session;
use crate::document::view::{Panes, Viewpoint};

const BUTTON_SIZE: f32 = 32.0;
const BUTTON_GAP: f32 = 2.0;
const BUTTON_ROUNDING: f32 = 6.0;
const MARGIN: i8 = 4;
const STRIP_WIDTH: f32 = BUTTON_SIZE + 2.0 * MARGIN as f32;
/// The room that the line between two groups takes.
const GROUP_GAP: f32 = 9.0;
/// A tip stands clear of the strip.
const TIP_GAP: f32 = 10.0;
const TIP_WIDTH: f32 = 240.0;

const PANES: [(Panes, &str, &str); 3] = [
    (Panes::Space, "3D", "Show the surface in space."),
    (Panes::Plan, "Plan", "Show the surface as a map."),
    (Panes::Both, "Both", "Show the 3D and plan views side by side."),
];

const VIEWPOINTS: [(Viewpoint, &str, &str); 4] = [
    (Viewpoint::Top, "Top", "Look straight down."),
    (Viewpoint::Front, "Front", "Look along y."),
    (Viewpoint::Side, "Side", "Look along x."),
    (Viewpoint::Oblique, "Reset", "Look at everything from the usual angle."),
];

struct IconButton {
    icon: Icon,
    name: &'static str,
    key: Option<Key>,
    /// What it does, or else why it cannot.
    tip: Result<&'static str, &'static str>,
    is_chosen: bool,
}

pub(super) fn show(ui: &mut Ui, tool: &mut Tool, session: &mut Session, commands: &mut Vec<Command>) {
    let frame = Frame::NONE.fill(ui.visuals().panel_fill).inner_margin(Margin::same(MARGIN));
    Panel::left("tools").resizable(false).exact_size(STRIP_WIDTH).frame(frame).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = BUTTON_GAP;
        // An open drawer can leave too little height for them all.
        ScrollArea::vertical().scroll_bar_visibility(ScrollBarVisibility::AlwaysHidden).show(ui, |ui| {
            tools(ui, tool, session);
            ui.add(egui::Separator::default().spacing(GROUP_GAP));
            panes(ui, &mut session.viewer.view.panes);
            ui.add(egui::Separator::default().spacing(GROUP_GAP));
            viewpoints(ui, commands);
        });
    });
}

pub(super) fn tools(ui: &mut Ui, chosen: &mut Tool, session: &Session) {
    for tool in Tool::ALL {
        let (name, does) = tool.wording(&session.document.content).unwrap_or((tool.name(), ""));
        let tip = refusal(tool, session).map_or(Ok(does), Err);
        let is_chosen = *chosen == tool && tip.is_ok();
        if (IconButton { icon: Icon::Tool(tool), name, key: Some(tool.key()), tip, is_chosen }).show(ui) {
            *chosen = tool;
        }
    }
}

/// Why a tool cannot be chosen now.
pub(super) fn refusal(tool: Tool, session: &Session) -> Option<&'static str> {
    if session.viewer.drawing.is_some() {
        return Some("Finish or cancel the curve first.");
    }
    tool.refusal(&session.viewer.picture.as_ref()?.model)
}

fn panes(ui: &mut Ui, chosen: &mut Panes) {
    for (panes, name, tip) in PANES {
        if (IconButton { icon: Icon::Panes(panes), name, key: None, tip: Ok(tip), is_chosen: *chosen == panes })
            .show(ui)
        {
            *chosen = panes;
        }
    }
}

fn viewpoints(ui: &mut Ui, commands: &mut Vec<Command>) {
    let looks = VIEWPOINTS.map(|(from, name, tip)| (Command::Look(from), Icon::Look(from), name, tip));
    let frame_all = (Command::FrameAll, Icon::FrameAll, "Frame all", "Fit the data into the view again.");
    for (command, icon, name, tip) in looks.into_iter().chain([frame_all]) {
        let shortcut = SHORTCUTS.iter().find(|shortcut| shortcut.command == command);
        let key = shortcut.map(|shortcut| shortcut.keys.logical_key);
        if (IconButton { icon, name, key, tip: Ok(tip), is_chosen: false }).show(ui) {
            commands.push(command);
        }
    }
}

impl IconButton {
    /// Returns whether it was clicked.
    fn show(&self, ui: &mut Ui) -> bool {
        let is_enabled = self.tip.is_ok();
        let response = ui.add_enabled(is_enabled, |ui: &mut Ui| self.face(ui));
        response.widget_info(|| WidgetInfo::selected(Role::Button, is_enabled, self.is_chosen, self.name));
        self.explain(ui, &response);
        response.clicked()
    }

    fn face(&self, ui: &mut Ui) -> Response {
        let (rect, response) = ui.allocate_exact_size(Vec2::splat(BUTTON_SIZE), Sense::click());
        let look = ui.style().interact_selectable(&response, self.is_chosen);
        if self.is_chosen || response.hovered() || response.has_focus() {
            ui.painter().rect_filled(rect, BUTTON_ROUNDING, look.weak_bg_fill);
        }
        self.icon.paint(ui.painter(), rect.center(), look.fg_stroke.color);
        response
    }

    /// The tip stands to the right of the whole panel, so that it covers no other button.
    fn explain(&self, ui: &Ui, response: &Response) {
        let mut tooltip =
            if response.enabled() { Tooltip::for_enabled(response) } else { Tooltip::for_disabled(response) };
        let row = response.rect.with_max_x(ui.max_rect().right());
        tooltip.popup = tooltip.popup.anchor(row).align(RectAlign::RIGHT_START).gap(TIP_GAP);
        tooltip.show(|ui| {
            ui.set_max_width(TIP_WIDTH);
            ui.horizontal(|ui| {
                ui.strong(self.name);
                if let Some(key) = self.key {
                    ui.weak(format!("({})", key.name()));
                }
            });
            let (Ok(text) | Err(text)) = self.tip;
            ui.label(text);
        });
    }
}
