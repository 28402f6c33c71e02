//! Documents that earlier releases saved keep opening. The files in `documents/` are never rewritten.

mod common;

use common::Folder;
use serde_json::Value;

/// Each with a point, and the height there in the release that saved it.
const SAVED: &[(&str, &str, f64)] = &[
    (include_str!("documents/1-spline.drape"), "0.3,0.2", 1.6303338477952234),
    (include_str!("documents/1-cubic.drape"), "0.3,0.2", 1.7093452450749016),
    (include_str!("documents/1-weighted.drape"), "0.3,0.2", 1.8025),
    (include_str!("documents/1-tetrahedron.drape"), "0.3,0.2,0.1", 0.39999999999999997),
    (include_str!("documents/1-box.drape"), "0.3,0.2", 0.3375),
    (include_str!("documents/2-within.drape"), "0.5,0.5", 1.2425),
    (include_str!("documents/2-design.drape"), "-0.45,-0.28", 0.11866125216623755),
    (include_str!("documents/2-calm.drape"), "2900,0.2", 1.8104959739317037),
    (include_str!("documents/2-box-limit.drape"), "0.3,0.2", 0.3358333333333334),
    (include_str!("documents/2-omega.drape"), "0.3,0.2", 2.044660944852438),
    (include_str!("documents/2-smooth.drape"), "0.3,0.2", 1.8103588751036348),
    (include_str!("documents/3-saddle.drape"), "0.3,0.2", 1.957217891633611),
    (include_str!("documents/3-trough.drape"), "0.3,0.2", 1.953813869209857),
];

/// A later release may add fields, but may lose none.
fn holds(new: &Value, old: &Value) -> bool {
    match old {
        Value::Object(fields) => fields.iter().all(|(name, old)| holds(&new[name], old)),
        _ => new == old,
    }
}

#[test]
fn saved_documents_open_whole_and_give_the_same_surface() {
    for &(text, point, height) in SAVED {
        let folder = Folder::with(&[("old.drape", text)]);
        let notes = folder.run("fit old.drape -o new.drape", 0).stderr;
        assert!(!notes.contains("solved again"), "{notes}");
        let [old, new] = [text, &folder.read("new.drape")].map(|text| serde_json::from_str::<Value>(text).unwrap());
        assert!(holds(&new["content"], &old["content"]) && holds(&new["view"], &old["view"]), "{old}\n{new}");

        let answer = folder.run(&format!("eval old.drape --point {point}"), 0).stdout;
        let z = answer.lines().nth(1).unwrap().split(',').nth(point.split(',').count()).unwrap();
        // A fair spline comes from a global solve, whose last digits depend on the processor.
        let tolerance = if text.contains("\"smooth\"") { 1e-9 } else { 1e-12 };
        assert!((z.parse::<f64>().unwrap() - height).abs() < tolerance, "{z} is not {height}");
    }
}

#[test]
fn older_documents_are_given_the_names_of_their_methods() {
    let expected = [
        (include_str!("documents/1-cubic.drape"), "as-asked", "whole-triangles"),
        (include_str!("documents/2-calm.drape"), "calmed", "thin-in-thirds"),
    ];
    for (text, cubic, quartic) in expected {
        let folder = Folder::with(&[("old.drape", text)]);
        folder.run("fit old.drape -o once.drape", 0);
        folder.run("fit once.drape -o twice.drape", 0);
        let saved: Value = serde_json::from_str(&folder.read("twice.drape")).unwrap();
        let methods = &saved["content"]["scattered"]["calibration"]["methods"];
        assert!(saved["version"] == 3 && methods["cubic"] == cubic && methods["quartic"] == quartic, "{methods}");
    }
}

#[test]
fn an_old_document_keeps_its_slopes_until_it_is_recalibrated() {
    let folder = Folder::with(&[("old.drape", include_str!("documents/1-cubic.drape"))]);
    let is_limited = |name: &str| {
        let document: Value = serde_json::from_str(&folder.read(name)).unwrap();
        document["content"]["scattered"]["calibration"]["estimator"]["limited"] == true
    };
    folder.run("fit old.drape -o kept.drape", 0);
    folder.run("fit old.drape --recalibrate -o new.drape", 0);
    assert!(!is_limited("kept.drape") && is_limited("new.drape"));

    let recalibrated = drape::Document::open(folder.path("old.drape")).unwrap().recalibrated().unwrap();
    recalibrated.save(folder.path("library.drape")).unwrap();
    assert_eq!(folder.read("library.drape"), folder.read("new.drape"));
}
