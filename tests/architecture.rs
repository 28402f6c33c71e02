//! The source keeps the structure that docs/architecture.md describes: layers only look down, and no folders import
//! each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// From the bottom up. A layer may import only those before it.
const LAYERS: [&str; 15] = [
    "core::base",
    "core::bezier",
    "core::mesh",
    "core::data",
    "core::surface",
    "core::verdict",
    "core::scheme",
    "document",
    "model",
    "render",
    "scene",
    "io",
    "library",
    "app",
    "cli",
];

/// The code of each module, without its comments and tests.
type Sources = BTreeMap<String, String>;

fn sources() -> Sources {
    fn visit(folder: &Path, module: &str, found: &mut Sources) {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_stem().unwrap().to_str().unwrap();
            let inner = format!("{module}::{name}");
            if name.ends_with("tests") || name == "testing" || name == "main" || name == "lib" {
                continue;
            }
            if path.is_dir() {
                visit(&path, &inner, found);
                continue;
            }
            let text = fs::read_to_string(&path).unwrap().replace('\r', "");
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            // A visibility names a module but imports nothing from it.
            let code = code.replace("pub(in crate::", "pub(in ");
            let lines: Vec<&str> = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
            found.insert(if name == "mod" { module.to_owned() } else { inner }, lines.join("\n"));
        }
    }
    let mut found = Sources::new();
    visit(Path::new("src"), "crate", &mut found);
    found
}

/// `a::{b, c::d}` as `a::b` and `a::c::d`.
fn flattened(tree: &str) -> Vec<String> {
    let Some((prefix, group)) = tree.trim().split_once('{') else {
        return tree.split_whitespace().take(1).map(|path| path.trim_end_matches("::self").to_owned()).collect();
    };
    let mut depth = 0;
    let members = group.strip_suffix('}').unwrap().split(|letter| {
        depth += i32::from(letter == '{') - i32::from(letter == '}');
        letter == ',' && depth == 0
    });
    members.flat_map(flattened).map(|rest| format!("{prefix}{rest}").trim_end_matches("::self").to_owned()).collect()
}

/// Every path that a module names, from the crate's root.
fn paths(module: &str, code: &str) -> Vec<String> {
    let mut written = Vec::new();
    for (start, _) in code.match_indices("use ").filter(|&(at, _)| is_start_of_import(&code[..at])) {
        written.extend(flattened(code[start + 4..].split(';').next().unwrap()));
    }
    let words = code.split(|letter: char| !letter.is_alphanumeric() && letter != '_' && letter != ':');
    written.extend(words.filter(|word| word.contains("::") && !word.ends_with(':')).map(str::to_owned));
    written.iter().map(|path| absolute(module, path)).collect()
}

fn is_start_of_import(before: &str) -> bool {
    let line = before.rsplit('\n').next().unwrap().trim();
    line.is_empty() || (line.starts_with("pub") && !line.contains(' '))
}

fn absolute(module: &str, path: &str) -> String {
    match path.strip_prefix("super::") {
        Some(rest) => absolute(module.rsplit_once("::").unwrap().0, rest),
        None if path.starts_with("crate::") => path.to_owned(),
        None => format!("{module}::{path}"),
    }
}

/// The module that defines what a path names, following the re-exports of folders.
fn definer(path: &str, sources: &Sources) -> Option<String> {
    let mut module = path;
    while !sources.contains_key(module) {
        module = module.rsplit_once("::")?.0;
    }
    let Some(name) = path[module.len()..].split("::").nth(1) else { return Some(module.to_owned()) };
    let is_reexport = |own: &String| own.ends_with(&format!("::{name}")) && !own.starts_with(path);
    let mut reexports = paths(module, &sources[module]).into_iter().filter(is_reexport);
    let child =
        reexports.find_map(|own| Some(own.rsplit_once("::")?.0.to_owned()).filter(|own| is_in(own, module, sources)));
    match child {
        Some(child) => definer(&format!("{child}::{name}"), sources),
        None => Some(module.to_owned()),
    }
}

fn is_in(child: &str, parent: &str, sources: &Sources) -> bool {
    sources.contains_key(child) && child.starts_with(&format!("{parent}::"))
}

fn imports() -> BTreeMap<String, BTreeSet<String>> {
    let sources = sources();
    let mut graph = BTreeMap::new();
    for (module, code) in &sources {
        let definers = paths(module, code).into_iter().filter_map(|path| definer(&path, &sources));
        graph.insert(module.clone(), definers.filter(|other| other != module).collect());
    }
    graph
}

#[test]
fn layers_only_look_down() {
    let layer = |module: &str| LAYERS.iter().position(|layer| module.starts_with(&format!("crate::{layer}")));
    let mut faults = Vec::new();
    for (module, imported) in imports() {
        for other in imported {
            let looks_up = layer(&module).zip(layer(&other)).is_some_and(|(own, other)| other > own);
            let renderer_knows_more = module.starts_with("crate::render")
                && !["crate::render", "crate::core::base"].iter().any(|allowed| other.starts_with(allowed));
            if looks_up || renderer_knows_more {
                faults.push(format!("{module} imports {other}"));
            }
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

/// Where two modules' paths part: the files or folders, side by side in one folder, that hold each of them.
/// `None` if one is the `mod.rs` of a folder that holds the other.
fn siblings<'a>(one: &'a str, other: &'a str) -> Option<[&'a str; 2]> {
    let mut shared = 0;
    for (own, theirs) in one.split("::").zip(other.split("::")) {
        if own != theirs {
            return Some([&one[..shared + own.len()], &other[..shared + theirs.len()]]);
        }
        shared += own.len() + "::".len();
    }
    None
}

/// The files of one folder may import each other freely, so that a type can stay with its methods.
#[test]
fn no_folders_import_each_other_in_a_circle() {
    let imports = imports();
    let is_folder = |module: &str| imports.keys().any(|other| other.starts_with(&format!("{module}::")));
    let mut graph: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for (module, imported) in &imports {
        for [own, theirs] in imported.iter().filter_map(|other| siblings(module, other)) {
            graph.entry(own).or_default().insert(theirs);
        }
    }
    assert!(graph["crate::core::scheme"].contains("crate::core::mesh"), "imports were not found");

    let mut circles = BTreeSet::new();
    for &start in graph.keys().filter(|module| is_folder(module)) {
        // Breadth first, so that the shortest circle through each folder is the one reported.
        let mut routes = std::collections::VecDeque::from([vec![start]]);
        let mut seen = BTreeSet::new();
        while let Some(route) = routes.pop_front() {
            let Some(onwards) = graph.get(route[route.len() - 1]) else { continue };
            if onwards.contains(start) {
                circles.insert(format!("{route:?}"));
                break;
            }
            for &next in onwards.iter().filter(|&&next| is_folder(next) && seen.insert(next)) {
                routes.push_back([&route[..], &[next]].concat());
            }
        }
    }
    assert!(circles.is_empty(), "\n{}", Vec::from_iter(circles).join("\n"));
}

#[test]
fn the_engine_names_no_flag_and_no_front_end() {
    for (module, code) in sources() {
        if ["core", "document", "model", "io"].iter().any(|layer| module.starts_with(&format!("crate::{layer}"))) {
            let names_flag = code.split(" --").skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_lowercase()));
            assert!(!names_flag && !code.contains("clap::") && !code.contains("egui::"), "{module}");
        }
    }
}
