//! Every `FILE.jsonl` in `tests/cases` holds the real compilers' answers for the grammar `FILE`.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::parsescope;

#[test]
fn answers_equal_those_of_the_real_compilers() {
    check_folder("tests/cases", |answers| answers.with_extension(""));
}

#[test]
fn so_do_those_of_the_built_in_examples() {
    check_folder("tests/examples", |answers| answers.file_stem().unwrap().into());
}

fn check_folder(folder: &str, grammar_of: fn(&Path) -> PathBuf) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let mut files: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|path| path.extension().is_some_and(|extension| extension == "jsonl"));
    files.sort();
    assert!(!files.is_empty());

    let mut mismatches = Vec::new();
    for answers in files {
        for line in std::fs::read_to_string(&answers).unwrap().lines() {
            let case: Value = serde_json::from_str(line).unwrap();
            if let Err(problem) = check(&grammar_of(&answers), &case) {
                let (file, rule, mode, input) =
                    (answers.display(), &case["rule"], &case["mode"], &case["input"]);
                mismatches.push(format!("{file}: {rule} ({mode}) on {input}: {problem}"));
            }
        }
    }
    assert!(mismatches.is_empty(), "{}", mismatches.join("\n"));
}

fn check(grammar: &Path, case: &Value) -> Result<(), String> {
    let mut command = parsescope();
    command.arg("run").arg(grammar).arg("--json");
    command.args(
        ["rule", "mode", "input"]
            .map(|option| format!("--{option}={}", case[option].as_str().unwrap())),
    );
    command.args((case["one"] == true).then_some("--one"));
    command.args(case["options"].as_array().into_iter().flatten().filter_map(Value::as_str));
    let output = command.output().unwrap();
    let answer: Value = serde_json::from_slice(&output.stdout)
        .map_err(|_| String::from_utf8_lossy(&output.stderr).into_owned())?;

    let outcome = |side: &Value| {
        let results = side["results"].as_array().filter(|_| side["status"] == "ok");
        let mut pairs: Vec<_> = results.into_iter().flatten().map(Value::to_string).collect();
        if case["mode"] == "set" {
            pairs.sort();
        }
        (side["status"].clone(), pairs)
    };
    let (found, wanted) = (outcome(&answer), outcome(case));
    let exit = if wanted.0 == "ok" { i32::from(wanted.1.is_empty()) } else { 3 };
    if found != wanted || output.status.code() != Some(exit) {
        return Err(format!("got {answer} with {}, expected {wanted:?}", output.status));
    }
    Ok(())
}
