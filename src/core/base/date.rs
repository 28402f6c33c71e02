//! Dates as coordinates: days since 1970-01-01, with the time of day as the fraction. This file prints them and finds
//! round ones. [`super::date_spelling`] reads them.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime};

use super::number::{Exact, round_step, round_steps};

pub(super) const SECONDS_IN_DAY: f64 = 86_400.0;
const EPOCH: Date = Date::constant(1970, 1, 1);
/// A twelfth of the mean year, in days.
const MEAN_MONTH: f64 = 30.436_875;
/// Round steps under a day, in seconds.
const CLOCK_STEPS: [f64; 15] =
    [1.0, 2.0, 5.0, 15.0, 30.0, 60.0, 120.0, 300.0, 900.0, 1800.0, 3600.0, 7200.0, 10_800.0, 21_600.0, 43_200.0];
/// Round steps under a month, in days.
const DAY_STEPS: [f64; 4] = [1.0, 2.0, 7.0, 14.0];
/// Round steps up to a year, in months.
const MONTH_STEPS: [f64; 5] = [1.0, 2.0, 3.0, 6.0, 12.0];

/// Nothing if the calendar has no such day.
pub(super) fn days_of(year: i32, month: i32, day: i32) -> Option<f64> {
    let date = Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()?;
    Some(date.duration_since(EPOCH).as_secs_f64() / SECONDS_IN_DAY)
}

/// To the nearest millisecond. Nothing beyond the years ±9999.
fn moment(days: f64) -> Option<DateTime> {
    if !days.is_finite() {
        return None;
    }
    let since_epoch = SignedDuration::from_millis((days * SECONDS_IN_DAY * 1000.0).round() as i64);
    EPOCH.at(0, 0, 0, 0).checked_add(since_epoch).ok()
}

/// As in `2024-03-01` or `2024-03-01 12:30`, with no more of the time than is needed. A time that was read without a
/// date lies in the first day, and is printed without one.
pub(crate) fn text(days: f64) -> String {
    let Some(moment) = moment(days) else { return Exact(days).to_string() };
    let date = format!("{:04}-{:02}-{:02}", moment.year(), moment.month(), moment.day());
    let mut clock = format!("{:02}:{:02}", moment.hour(), moment.minute());
    if moment.second() != 0 || moment.millisecond() != 0 {
        clock += &format!(":{:02}", moment.second());
    }
    if moment.millisecond() != 0 {
        clock += &format!(".{:03}", moment.millisecond());
    }
    if clock == "00:00" {
        return date;
    }
    if moment.date() == EPOCH { clock } else { format!("{date} {clock}") }
}

/// Round dates in `low..=high`, at most about `count` of them: whole years, months, days, hours and so on.
pub(crate) fn round_dates(low: f64, high: f64, count: usize) -> Vec<f64> {
    let least_step: f64 = (high - low) / count as f64;
    let Some(start) = moment(low) else { return round_steps(low, high, count) };
    if least_step * SECONDS_IN_DAY < CLOCK_STEPS[0] || moment(high).is_none() {
        return round_steps(low, high, count);
    }
    let mut even_steps = CLOCK_STEPS.map(|seconds| seconds / SECONDS_IN_DAY).into_iter().chain(DAY_STEPS);
    let mut dates: Vec<f64> = Vec::new();
    if let Some(step) = even_steps.find(|&step| step >= least_step) {
        dates.extend((0..=count + 1).map(|steps| ((low / step).floor() + steps as f64) * step));
    } else {
        let least_months: f64 = least_step / MEAN_MONTH;
        let within_year: Option<f64> = MONTH_STEPS.into_iter().find(|&months| months >= least_months);
        let step = within_year.unwrap_or_else(|| 12.0 * round_step(least_months / 12.0)) as i32;
        let first: i32 = (12 * i32::from(start.year()) + i32::from(start.month()) - 1).div_euclid(step);
        for steps in 0..=count as i32 + 1 {
            let month: i32 = (first + steps) * step;
            dates.extend(days_of(month.div_euclid(12), month.rem_euclid(12) + 1, 1));
        }
    }
    dates.retain(|date| (low..=high).contains(date));
    dates
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_fall_on_round_dates() {
        let ticks = |low: f64, high: f64| round_dates(low, high, 4).into_iter().map(text).collect::<Vec<String>>();
        assert_eq!(ticks(19_783.0, 19_895.0), ["2024-03-01", "2024-04-01", "2024-05-01", "2024-06-01"]);
        assert_eq!(ticks(-4000.0, 9000.0), ["1960-01-01", "1970-01-01", "1980-01-01", "1990-01-01"]);
        assert_eq!(ticks(19_783.4, 19_784.1), ["2024-03-01 12:00", "2024-03-01 18:00", "2024-03-02"]);
        assert_eq!([text(0.5), text(1e30)], ["12:00", "1e30"]);
    }
}
