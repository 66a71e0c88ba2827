//! The report of `test`, for tools.

use super::report::{Report, result, source};
use crate::harness::{Case, Defect, Origin, Trial, Verdict};
use serde_json::{Value, json};

pub(super) fn of(report: &Report) -> String {
    let count = |name| report.trials.iter().filter(|trial| result(trial) == name).count();
    let (total, passed, skipped) = (report.trials.len(), count("passed"), count("skipped"));
    let self_check = report.self_check.and_then(|it| Some(failure(&it.case, it.verdict.defect()?)));
    let document = json!({
        "total": total,
        "passed": passed,
        "failed": total - passed - skipped,
        "skipped": skipped,
        "conventions": report.notes,
        "self_check": self_check,
        "programs": Vec::from_iter(report.trials.iter().map(|trial| program(report, trial))),
        "failures": Vec::from_iter(report.groups.iter().map(|it| failure(&it.shrunk.case, &it.shrunk.defect))),
    });
    format!("{document:#}\n")
}

fn program(report: &Report, trial: &Trial) -> Value {
    let is_this = |member: &&Trial| std::ptr::eq(*member, trial);
    json!({
        "name": trial.case.path.to_string_lossy(),
        "source": source(trial),
        "seed": match trial.origin {
            Origin::File(_) => None,
            Origin::Generated { seed } | Origin::IllTyped { seed } => Some(seed),
        },
        "result": result(trial),
        "reason": if let Verdict::Skipped(reason) = &trial.verdict { Some(reason) } else { None },
        "failure": report.groups.iter().position(|group| group.trials.iter().any(is_this)),
    })
}

fn failure(case: &Case, defect: &Defect) -> Value {
    let outputs = defect.outputs.as_ref();
    json!({
        "result": defect.kind.keyword(),
        "program": case.text,
        "message": Some(&defect.message).filter(|message| !message.is_empty()),
        "expected": outputs.map(|(expected, _)| String::from_utf8_lossy(expected)),
        "output": outputs.map(|(_, found)| String::from_utf8_lossy(found)),
        "assembly": defect.assembly,
        "sanitizer": defect.finding.as_ref().map(|finding| json!({
            "mistake": finding.kind.keyword(),
            "line": finding.line(),
            "message": finding.message,
        })),
    })
}
