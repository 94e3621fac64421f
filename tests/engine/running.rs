//! Budgets, cancelling and limits.

use snugnest::{Canceller, Control, ErrorKind, Format, Job, Stock};

use crate::support::*;

fn busy_job(options: &[(&str, &str)]) -> Job {
    let hook = [
        [0.0, 0.0, 0.0],
        [60.0, 0.0, 0.4],
        [60.0, 20.0, 0.0],
        [20.0, 20.0, 0.0],
        [20.0, 45.0, 0.0],
        [0.0, 30.0, 0.0],
    ];
    job(
        vec![shaped(&hook, 12), plate(31.0, 17.0, 9)],
        vec![Stock::roll(130.0).unwrap()],
        options,
    )
}

#[test]
fn iterations_repeat_with_threads() {
    let result = |seed: &str| {
        let nest = busy_job(&[("threads", "3"), ("iterations", "9000"), ("seed", seed)]).nest(Control::default());
        nest.unwrap().export(Format::Json).unwrap()
    };
    let first = result("7");
    assert_eq!(first, result("7"));
    assert_ne!(first, result("8"));
}

#[test]
fn searching_beats_the_first_layout() {
    let length = |iterations: &str| {
        used_length(
            &busy_job(&[("iterations", iterations)])
                .nest(Control::default())
                .unwrap(),
        )
    };
    assert!(length("5000") < 0.95 * length("0"));
}

#[test]
fn a_cancelled_search_gives_its_best_layout() {
    let canceller = Canceller::default();
    let control = Control::default().cancelled_by(&canceller).on_progress(|progress| {
        assert_eq!(progress.best().unwrap().placements(0).len(), 21);
        canceller.cancel();
    });
    let nest = busy_job(&[("iterations", "1000000000000"), ("threads", "2")])
        .nest(control)
        .unwrap();
    assert_eq!(counts(&nest), [21]);
}

#[test]
fn a_search_cancelled_beforehand_lists_every_copy() {
    let canceller = Canceller::default();
    canceller.cancel();
    let nest = busy_job(&[]).nest(Control::default().cancelled_by(&canceller)).unwrap();
    assert_eq!(nest.unplaced().map(|copies| copies.count).sum::<u32>(), 21);
}

#[test]
fn a_layout_that_cannot_improve_ends_the_search() {
    let endless = [("iterations", "1000000000000"), ("threads", "2")];
    assert!(
        nest(
            vec![plate(500.0, 250.0, 8)],
            vec![sheets(1000.0, 500.0, None)],
            &endless
        )
        .iterations()
            < 1000
    );
    assert!(
        nest(
            vec![shaped(&circle_at(0.0, 0.0, 9.0), 1)],
            vec![sheets(100.0, 50.0, None)],
            &endless
        )
        .iterations()
            < 100_000
    );
}

#[test]
fn too_many_copies_are_refused() {
    let error = job(vec![plate(1.0, 1.0, 50_001)], vec![sheets(100.0, 100.0, None)], &[])
        .nest(Control::default())
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.to_string().contains("50000"));
}

#[test]
fn a_time_that_was_given_limits_a_budget_of_iterations() {
    let run = |options: &[(&str, &str)]| {
        let part = shaped(&[[0.0, 0.0, 0.0], [30.0, 0.0, 0.0], [12.0, 17.0, 0.0]], 20);
        nest(vec![part], vec![sheets(300.0, 70.0, None)], options)
    };
    assert!(run(&[("iterations", "1000000000000"), ("time", "0.1")]).iterations() < 1_000_000_000);
    // A limit that is not reached changes nothing.
    assert!(run(&[("time", "3600")]).placements(0).eq(run(&[]).placements(0)));
}
