//! A preview of a table, with the choice of columns and of what to do with repeated sites.

use std::sync::{Arc, OnceLock};

use egui::{Color32, Rect, RichText, Role, Sense, Ui, WidgetInfo, vec2};
use glam::{DVec2, DVec3};

use super::confirm_or_cancel;
use crate::app::base::advice;
use crate::app::base::style::{choice, field, form, hint, typed_number, verdict_colour};
use crate::app::base::task::Cached;
use crate::app::commands::Command;
use crate::core::base::date;
use crate::core::base::date_spelling::DateOrder;
use crate::core::base::error::{ErrorKind, Result};
use crate::core::base::geometry::{Bounds, height_range};
use crate::core::base::note::Note;
use crate::core::base::number::rounded;
use crate::core::base::progress::Progress;
use crate::core::data::sites::Duplicates;
use crate::core::scheme::Smoothing;
use crate::core::verdict::Verdict;
use crate::io::disk::Disk;
use crate::io::formats::Format;
use crate::io::table::{Columns, Decimal, NO_COLUMN, Preview, TableLayout, sample_of_sites, shortened};
use crate::io::{LoadedFile, Source};
use crate::scene::theme::sequential_palette;

/// In points: room for several columns of the table.
const WIDTH: f32 = 620.0;
/// The choices leave the rest of it to the plan of the points.
const CHOICES_WIDTH: f32 = 400.0;

const AXES: [&str; 3] = ["x", "y", "z"];

const POLICIES: &[(Duplicates, &str, &str)] = &[
    (Duplicates::Error, "Refuse", "Name the lines, so that they can be corrected."),
    (Duplicates::Mean, "Average", "Take the mean of their heights."),
    (Duplicates::First, "Keep the first", "Take the first row."),
];

const MARKS: &[(Option<Decimal>, &str, &str)] = &[
    (None, "Detect", "Let the file decide."),
    (Some(Decimal::Point), "Point", "1,234.5"),
    (Some(Decimal::Comma), "Comma", "1.234,5"),
];

const DATE_ORDERS: &[(Option<DateOrder>, &str, &str)] = &[
    (None, "Detect", "Let the file decide."),
    (Some(DateOrder::DayFirst), "Day first", "01/02/03 is 1 February 2003."),
    (Some(DateOrder::MonthFirst), "Month first", "01/02/03 is 2 January 2003."),
    (Some(DateOrder::YearFirst), "Year first", "01/02/03 is 3 February 2001."),
];

const LAYOUTS: &[(Option<TableLayout>, &str, &str)] = &[
    (None, "Detect", "Let the file decide."),
    (Some(TableLayout::Points), "List of points", "A row for each site."),
    (Some(TableLayout::Matrix), "Matrix", "A cell for each height, with any x across the top and y down the side."),
];

/// In points: as wide as the lists.
const TEXT_WIDTH: f32 = 220.0;

/// The first attempt reads and decodes the file, in the background, and the later ones reuse it.
type SharedFile = Arc<OnceLock<Result<LoadedFile>>>;

pub(in crate::app) struct Import {
    source: Source,
    file: SharedFile,
    /// The no-data code, as it is being typed.
    no_data: String,
    attempt: Cached<Source, Attempt>,
}

/// What reading the file with the present choices gives.
struct Attempt {
    preview: Option<Preview>,
    /// For the plan.
    points: Vec<DVec3>,
    outcome: Result<Reading>,
}

struct Reading {
    site_count: usize,
    notes: Vec<Note>,
}

impl Import {
    pub fn new(source: Source) -> Self {
        let no_data: String = source.columns.nodata.map(|code| code.to_string()).unwrap_or_default();
        Self { source, file: SharedFile::default(), no_data, attempt: Cached::default() }
    }

    pub fn is_busy(&self) -> bool {
        self.attempt.is_busy()
    }

    pub(super) fn show(&mut self, ui: &mut Ui) -> Option<Command> {
        ui.set_width(WIDTH);
        let file = self.source.path.file_name().unwrap_or_default();
        ui.heading(format!("Import {}", file.to_string_lossy()));
        let preview: Option<Preview> = self.attempt.latest().and_then(|attempt| attempt.preview.clone());
        if let Some(preview) = &preview {
            egui::ScrollArea::horizontal().show(ui, |ui| {
                egui::Grid::new("preview").striped(true).show(ui, |ui| preview_rows(ui, preview));
            });
            ui.separator();
        }
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(CHOICES_WIDTH);
                form(ui, "choices", |ui| self.choices(ui, preview.as_ref()));
            });
            let points: &[DVec3] = self.attempt.latest().map_or(&[], |attempt| &attempt.points);
            let dates: [bool; 3] = preview.as_ref().map_or([false; 3], |preview| preview.dates);
            ui.vertical(|ui| plan_of_points(ui, points, dates));
        });

        let mut is_readable = false;
        let mut has_repeats = false;
        let file = self.file.clone();
        let job = move |source: Source, progress: &Progress| Ok(try_reading(&source, &file, progress));
        if let Some(attempt) = self.attempt.show(ui, self.source.clone(), Some(job)) {
            show_outcome(ui, &attempt.outcome);
            is_readable = attempt.outcome.is_ok();
            has_repeats = attempt.outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::RepeatedSites);
        }
        if self.source.columns.nodata.is_none() && !self.no_data.trim().is_empty() {
            let text = "The no-data code must be a number. Cells such as NA or NaN are missing values already.";
            ui.colored_label(verdict_colour(ui, Verdict::Violated), text);
            is_readable = false;
        }
        let tip = "Import every row, and fit a surface that passes near them.";
        if has_repeats && ui.button("Keep them and smooth").on_hover_text(tip).clicked() {
            let mut source = self.source.clone();
            source.duplicates = Duplicates::Keep;
            source.overrides.smooth = Some(Smoothing::Auto);
            return Some(Command::OpenSource(source));
        }
        if !confirm_or_cancel(ui, "Import", is_readable) {
            return None;
        }
        Some(Command::OpenSource(self.source.clone()))
    }

    fn choices(&mut self, ui: &mut Ui, preview: Option<&Preview>) {
        let is_workbook: bool = Format::of(&self.source.path) == Some(Format::Workbook);
        let columns: &mut Columns = &mut self.source.columns;
        if is_workbook {
            typed_name(ui, "Sheet", "Its name.", "the first with a table", &mut columns.sheet);
        }
        if let Some(preview) = preview {
            table_choices(ui, columns, preview);
        } else if !is_workbook {
            let tip = "A GeoJSON property, the number of a .node file's attribute, or y for a mesh whose y is up.";
            typed_name(ui, "Column of z", tip, "as the file has it", &mut columns.z);
        }
        let edit = egui::TextEdit::singleline(&mut self.no_data).hint_text("such as -9999").desired_width(TEXT_WIDTH);
        field(ui, "No-data code", "A z that stands for a missing value.", |ui| ui.add(edit));
        columns.nodata = typed_number(&self.no_data, "");
        let tip = "For rows with the same x and y but another z.";
        choice(ui, "Repeated sites", tip, &mut self.source.duplicates, POLICIES);
    }
}

/// A name that may be left empty.
fn typed_name(ui: &mut Ui, label: &str, tip: &str, if_empty: &str, name: &mut Option<String>) {
    let mut text: String = name.clone().unwrap_or_default();
    let edit = egui::TextEdit::singleline(&mut text).hint_text(if_empty).desired_width(TEXT_WIDTH);
    field(ui, label, tip, |ui| ui.add(edit));
    *name = if text.is_empty() { None } else { Some(text) };
}

fn table_choices(ui: &mut Ui, columns: &mut Columns, preview: &Preview) {
    if choice(ui, "Layout", "How the table holds its sites.", &mut columns.layout, LAYOUTS) {
        // A matrix has no columns, so those that were chosen must go.
        (columns.x, columns.y, columns.z, columns.error) = (None, None, None, None);
    }
    if !preview.is_matrix {
        column_choices(ui, columns, preview);
    }
    if preview.has_gradients || columns.no_gradients {
        let mut reads_gradients: bool = !columns.no_gradients;
        let tip = "Take the columns that are named like slopes as the gradient of z.";
        field(ui, "Gradients", tip, |ui| ui.add(egui::Checkbox::without_text(&mut reads_gradients)));
        columns.no_gradients = !reads_gradients;
    }
    choice(ui, "Decimal mark", "Where the file leaves it in doubt.", &mut columns.decimal, MARKS);
    if preview.has_dates {
        choice(ui, "Dates", "What comes first, where the file leaves it in doubt.", &mut columns.dates, DATE_ORDERS);
    }
}

fn column_choices(ui: &mut Ui, columns: &mut Columns, preview: &Preview) {
    let mut options: Vec<(Option<usize>, &str, &str)> = Vec::new();
    for (column, name) in preview.names.iter().enumerate() {
        options.push((Some(column), name, "Read this column."));
    }
    for (axis, asked) in [&mut columns.x, &mut columns.y, &mut columns.z].into_iter().enumerate() {
        let detected = preview.chosen.get(axis).copied();
        let mut column = asked.as_deref().and_then(column_index).or(detected);
        let name = format!("Column of {}", AXES[axis]);
        if choice(ui, &name, "Which column to read.", &mut column, &options) {
            *asked = column.map(|column| (column + 1).to_string());
        }
    }
    options.insert(0, (None, "None", "All sites weigh the same."));
    let mut column = columns.error.as_deref().map_or(preview.error, column_index);
    if choice(ui, "Standard errors", "Smoothing trusts a site less if its error is larger.", &mut column, &options) {
        columns.error = Some(column.map_or(NO_COLUMN.to_owned(), |column| (column + 1).to_string()));
    }
}

/// The index of a column that is asked for by its number, which counts from 1.
fn column_index(asked: &str) -> Option<usize> {
    let number: usize = asked.parse().ok()?;
    number.checked_sub(1)
}

/// A file that cannot be read still makes an attempt, since its preview is what helps to correct the choices.
fn try_reading(source: &Source, file: &SharedFile, progress: &Progress) -> Attempt {
    let (preview, opened) = if source.example_name().is_some() {
        (None, source.open(&Disk, progress))
    } else {
        match file.get_or_init(|| source.load(&Disk)) {
            Ok(file) => {
                let tried = source.try_on(file, &Disk);
                (tried.preview, tried.opened)
            }
            Err(error) => (None, Err(error.clone())),
        }
    };
    // A table that is refused for its repeated sites still has points to show.
    let mut points: Vec<DVec3> = preview.as_ref().map(|preview| preview.points.clone()).unwrap_or_default();
    let outcome: Result<Reading> = opened.map(|opened| {
        let Some(scattered) = opened.document.content.scattered() else {
            return Reading { site_count: 0, notes: opened.notes };
        };
        points = sample_of_sites(&scattered.sites);
        Reading { site_count: scattered.sites.len(), notes: opened.notes }
    });
    Attempt { preview, points, outcome }
}

fn show_outcome(ui: &mut Ui, outcome: &Result<Reading>) {
    match outcome {
        Ok(reading) => {
            ui.colored_label(verdict_colour(ui, Verdict::Proven), format!("{} sites", reading.site_count));
            for note in &reading.notes {
                hint(ui, advice::explain_note(note));
            }
        }
        Err(error) => {
            let cause: String = advice::explain_in_preview(error);
            ui.colored_label(verdict_colour(ui, Verdict::Violated), cause);
        }
    }
}

/// The first rows of the table. Columns that will not be read are faint.
fn preview_rows(ui: &mut Ui, preview: &Preview) {
    for (column, name) in preview.names.iter().enumerate() {
        let title = match axis_read_from(preview, column) {
            Some(axis) if name == axis => RichText::new(name).strong(),
            Some(axis) => RichText::new(format!("{name} (as {axis})")).strong(),
            None => RichText::new(name).weak(),
        };
        ui.label(title);
    }
    ui.end_row();
    for row in &preview.rows {
        for (column, cell) in row.iter().enumerate() {
            if axis_read_from(preview, column).is_some() {
                ui.label(shortened(cell));
            } else {
                ui.weak(shortened(cell));
            }
        }
        ui.end_row();
    }
}

fn axis_read_from(preview: &Preview, column: usize) -> Option<&'static str> {
    if preview.error == Some(column) {
        return Some("error");
    }
    let axis = preview.chosen.iter().position(|&chosen| chosen == column)?;
    Some(AXES[axis])
}

/// In points: the plan fits beside the choices.
const PLAN_SIDE: f32 = 170.0;
/// Keeps the outermost dots inside the frame.
const PLAN_MARGIN: f32 = 8.0;
const DOT_RADIUS: f32 = 2.0;
/// Axes whose ranges differ more than this are in unlike units, and are each stretched to fill the map.
const MOST_ASPECT: f64 = 8.0;
/// Enough to tell metres from degrees, and a point number from a coordinate.
const RANGE_DIGITS: usize = 7;

/// A small map of the points that would be read, so that a wrong choice of columns is seen at once.
fn plan_of_points(ui: &mut Ui, points: &[DVec3], dates: [bool; 3]) {
    let (response, painter) = ui.allocate_painter(vec2(PLAN_SIDE, PLAN_SIDE), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Plan of the points"));
    painter.rect_filled(response.rect, 3.0, ui.visuals().extreme_bg_color);
    if points.is_empty() {
        return;
    }
    let plan = Bounds::of(points.iter().map(|point| point.truncate()));
    let [lowest, highest] = height_range(points.iter().map(|point| point.z));
    let is_lopsided = plan.size().max_element() > MOST_ASPECT * plan.size().min_element();
    let spanned = if is_lopsided { plan.size() } else { DVec2::splat(plan.size().max_element()) };
    let room: Rect = response.rect.shrink(PLAN_MARGIN);
    let palette = sequential_palette();
    for point in points {
        let share = (point.truncate() - plan.min.midpoint(plan.max)) / spanned.max(DVec2::splat(f64::MIN_POSITIVE));
        let stop = (point.z - lowest) / (highest - lowest) * (palette.len() - 1) as f64;
        let [r, g, b] = palette[(stop.round() as usize).min(palette.len() - 1)];
        let at = room.center() + vec2(share.x as f32, -share.y as f32) * room.width();
        painter.circle_filled(at, DOT_RADIUS, Color32::from_rgb(r, g, b));
    }
    let ranges = [("x", plan.min.x, plan.max.x), ("y", plan.min.y, plan.max.y), ("z", lowest, highest)];
    for ((axis, low, high), is_date) in ranges.into_iter().zip(dates) {
        let [low, high] = [low, high].map(|end| if is_date { date::text(end) } else { rounded(end, RANGE_DIGITS) });
        hint(ui, format!("{axis}: {low} to {high}"));
    }
}
