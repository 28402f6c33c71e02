//! A list of everything that the window can be asked to do, searched by typing.

use egui::{Align, Button, Key, KeyboardShortcut, Layout, Modifiers, RichText, ScrollArea, TextEdit, Ui};

use crate::app::base::labels;
use crate::app::base::style::hint;
use crate::app::commands::places::Workspace;
use crate::app::commands::shortcuts::SHORTCUTS;
use crate::app::commands::tool::Tool;
use crate::app::commands::{Command, Purpose};
use crate::app::session::Session;
use crate::core::base::choice::Choice;
use crate::core::scheme::{Keep, Scheme};
use crate::core::verdict::Property;
use crate::document::drawing::CurveKind;
use crate::document::examples;
use crate::document::view::{Colouring, Layer, Plot};
use crate::io::Source;

/// In points: about a dozen rows. It never changes, so the field stays under the eye while the list shrinks.
const LIST_HEIGHT: f32 = 330.0;

#[derive(Default)]
pub(in crate::app) struct Palette {
    query: String,
    /// The row that Enter would run.
    chosen: usize,
}

struct Entry {
    name: String,
    keys: Option<KeyboardShortcut>,
    command: Command,
}

impl Entry {
    fn new(name: impl Into<String>, command: Command) -> Self {
        Self { name: name.into(), keys: None, command }
    }

    /// Each word of the query is somewhere in the name, in any order.
    fn matches(&self, query: &str) -> bool {
        let name = self.name.to_lowercase();
        query.to_lowercase().split_whitespace().all(|word| name.contains(word))
    }
}

impl Palette {
    pub(super) fn show(&mut self, ui: &mut Ui, session: &Session) -> Option<Command> {
        let pressed = |key: Key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let (is_down, is_up, is_entered) = (pressed(Key::ArrowDown), pressed(Key::ArrowUp), pressed(Key::Enter));
        let field = ui.add(
            TextEdit::singleline(&mut self.query).hint_text("Type what you want to do").desired_width(f32::INFINITY),
        );
        field.request_focus();
        if field.changed() {
            self.chosen = 0;
        }
        let mut entries = entries(session);
        entries.retain(|entry| entry.matches(&self.query));
        self.chosen = (self.chosen + usize::from(is_down)).saturating_sub(usize::from(is_up));
        self.chosen = self.chosen.min(entries.len().saturating_sub(1));

        let mut answer = if is_entered { entries.get(self.chosen).map(|entry| entry.command.clone()) } else { None };
        let list = ScrollArea::vertical().max_height(LIST_HEIGHT).min_scrolled_height(LIST_HEIGHT).auto_shrink(false);
        list.show(ui, |ui| {
            if entries.is_empty() {
                hint(ui, "No command has those words.");
            }
            ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
                for (row, entry) in entries.into_iter().enumerate() {
                    let keys = entry.keys.map(|keys| ui.format_shortcut(&keys)).unwrap_or_default();
                    let button = ui
                        .add(Button::selectable(row == self.chosen, entry.name).right_text(RichText::new(keys).weak()));
                    if row == self.chosen && (is_down || is_up || field.changed()) {
                        button.scroll_to_me(None);
                    }
                    if button.clicked() {
                        answer = Some(entry.command);
                    }
                }
            });
        });
        answer
    }
}

fn entries(session: &Session) -> Vec<Entry> {
    let has_document = session.viewer.picture.is_some();
    let mut entries: Vec<Entry> = Vec::new();
    for shortcut in SHORTCUTS {
        let is_listed = entries.iter().any(|entry| entry.command == shortcut.command);
        if !is_listed && shortcut.command != Command::Palette && (has_document || !shortcut.command.needs_document()) {
            entries.push(Entry { keys: Some(shortcut.keys), ..Entry::new(shortcut.name, shortcut.command.clone()) });
        }
    }
    if has_document {
        entries.extend(of_the_view(session));
        entries.extend(of_the_fit(session));
    }
    entries.push(Entry::new("Light theme", Command::Theme(egui::Theme::Light)));
    entries.push(Entry::new("Dark theme", Command::Theme(egui::Theme::Dark)));
    for example in examples::all() {
        entries
            .push(Entry::new(format!("Lesson: {}", example.title), Command::OpenSource(Source::example(example.name))));
    }
    entries
}

fn of_the_view(session: &Session) -> Vec<Entry> {
    let Some(picture) = &session.viewer.picture else { return Vec::new() };
    let mut entries = Vec::new();
    for tool in Tool::ALL {
        if let Some((name, _)) = tool.wording(&session.document.content) {
            let keys = Some(KeyboardShortcut::new(Modifiers::NONE, tool.key()));
            entries.push(Entry { keys, ..Entry::new(format!("Tool: {name}"), Command::Tool(tool)) });
        }
    }
    for &layer in Layer::ALL {
        if let Some(name) = labels::layer(layer, &picture.model) {
            let verb = if session.viewer.view.shows(layer) { "Hide" } else { "Show" };
            entries.push(Entry::new(format!("{verb} layer: {name}"), Command::ToggleLayer(layer)));
        }
    }
    for &colouring in Colouring::ALL {
        entries
            .push(Entry::new(format!("Colour by: {}", labels::colouring(colouring).name), Command::Colour(colouring)));
    }
    for &property in Property::ALL {
        entries.push(Entry::new(format!("Watch: {}", property.title()), Command::Watch(Some(property))));
    }
    entries.push(Entry::new("Watch: nothing", Command::Watch(None)));
    for &plot in Plot::ALL.iter().filter(|plot| plot.applies_to(&picture.model)) {
        entries.push(Entry::new(format!("Plot: {plot:?}"), Command::Plot(plot)));
    }
    entries
}

fn of_the_fit(session: &Session) -> Vec<Entry> {
    if session.document.content.scattered().is_none() {
        return Vec::new();
    }
    let mut entries = vec![
        Entry::new("Mend the watched shape", Command::Mend),
        Entry::new("Read a boundary from a file…", Command::AskFor(Purpose::Boundary)),
        Entry::new("Read creases or breaklines from a file…", Command::AskFor(Purpose::Creases)),
        Entry::new("Draw an outline", Command::Draw(CurveKind::Outline)),
        Entry::new("Draw a hole", Command::Draw(CurveKind::Hole)),
        Entry::new("Draw a crease", Command::Draw(CurveKind::Crease)),
        Entry::new("Smooth noisy data, or trim the domain (in Data)", Command::Workspace(Workspace::Data)),
        Entry::new("Mirror, or round the creases (in Design)", Command::Workspace(Workspace::Design)),
        Entry::new("Subdivide (in Study)", Command::Workspace(Workspace::Study)),
    ];
    for &scheme in Scheme::ALL {
        entries.push(Entry::new(format!("Scheme: {}", labels::scheme(scheme).name), Command::Scheme(scheme)));
    }
    for &keep in Keep::ALL {
        entries.push(Entry::new(format!("Keep: {}", labels::keep(keep).name), Command::Keep(keep)));
    }
    entries
}
