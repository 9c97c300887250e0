//! Times the default lift beside its alternatives, on equal and on lopsided shapes, and names the
//! shapes where it is more than 20% behind the best. `make sweep` runs it; an argument keeps only
//! the lines that contain it.

#[path = "../tests/api/support/mod.rs"]
mod support;

use bhl::{Context, Method, Outcome};
use std::time::{Duration, Instant};
use support::*;

const TOLERANCE: f64 = 1.2;
/// A case that is behind after the first race is judged by the second.
const FIRST_RACE: Duration = Duration::from_millis(200);
const SECOND_RACE: Duration = Duration::from_secs(2);
const PRIMES: [u64; 4] = [1031, P31, (1 << 50) - 27, P62];

/// A name, a method, and the logarithm of the bias against transforms. The first is the default.
const CHOICES: [(&str, Method, i32); 8] = [
    ("default", Method::Auto, 0),
    ("default, with more transforms", Method::Auto, -1),
    ("default, with fewer transforms", Method::Auto, 1),
    ("cubic", Method::Cubic, 0),
    ("Newton", Method::Newton, 0),
    ("more transforms", Method::Cubic, -1),
    ("fewer transforms", Method::Cubic, 1),
    ("far fewer transforms", Method::Cubic, 3),
];

/// Runs of factors: how many, and their degrees in x and y.
const SHAPES: &[&[(usize, usize, usize)]] = &[
    &[(2, 4, 4)],
    &[(4, 8, 8)],
    &[(4, 24, 24)],
    &[(2, 64, 64)],
    &[(3, 64, 48)],
    &[(32, 2, 2)],
    &[(128, 1, 1)],
    &[(2, 200, 4)],
    &[(2, 320, 16)],
    &[(4, 500, 2)],
    &[(2, 2, 200)],
    &[(4, 4, 400)],
    &[(2, 1, 3000)],
    &[(1, 1, 300), (100, 1, 1)],
    &[(1, 1, 1000), (15, 1, 1)],
    &[(1, 200, 1), (1, 1, 200)],
    &[(1, 100, 100), (1, 1, 1)],
    &[(1, 40, 40), (1, 1, 1)],
    &[(1, 16, 16), (1, 2, 2)],
    &[(1, 50, 100), (1, 50, 1)],
    &[(1, 20, 60), (3, 20, 2)],
    &[(1, 4, 30), (1, 4, 2)],
    &[(1, 40, 100), (40, 1, 0)],
    &[(1, 300, 2), (30, 2, 2)],
    &[(1, 2, 128), (1, 4, 64), (1, 8, 32), (1, 16, 16), (1, 32, 8), (1, 64, 4)],
];

/// The default's median time, and the choice that leads it by the most.
struct Standing {
    time: Duration,
    leader: &'static str,
    ratio: f64,
}

/// The choices take turns for this long. The host's load changes from round to round, so a ratio is
/// the median of those within the rounds.
fn race(problem: &Planted, length: Duration) -> Standing {
    let mut contexts = CHOICES.map(|(_, method, bias)| {
        let mut context = Context::new(problem.p).unwrap();
        context.set_method(method);
        context.bias_transforms(bias);
        problem.check(&mut context);
        context
    });
    let mut out = problem.blank(1);
    let mut time = |context: &mut Context| {
        let start = Instant::now();
        assert_eq!(context.lift(&problem.input(), out.output()), Ok(Outcome::Lifted));
        start.elapsed().as_secs_f64()
    };
    let mut rounds = Vec::new();
    let start = Instant::now();
    while rounds.len() < 3 || start.elapsed() < length {
        // The first lift of a turn brings its context back into the cache.
        rounds.push(contexts.each_mut().map(|context| time(context).min(time(context))));
    }
    let ratio = |index: usize| median(rounds.iter().map(|round| round[0] / round[index]));
    let best = (0..CHOICES.len()).max_by(|&a, &b| ratio(a).total_cmp(&ratio(b))).unwrap();
    let time = Duration::from_secs_f64(median(rounds.iter().map(|round| round[0])));
    Standing { time, leader: CHOICES[best].0, ratio: ratio(best) }
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn main() {
    let filter = std::env::args().nth(1).unwrap_or_default();
    let mut ratios = Vec::new();
    for runs in SHAPES {
        let shapes: Vec<_> = runs.iter().flat_map(|&(n, dx, dy)| vec![(dx, dy); n]).collect();
        for (p, style) in PRIMES.into_iter().flat_map(|p| [(p, MONIC), (p, GENERAL)]) {
            let kind = if style.monic { "monic" } else { "non-monic" };
            let name = format!("{runs:?}, {} bits, {kind}", p.ilog2() + 1);
            if !name.contains(&filter) {
                continue;
            }
            let problem = Planted::random(&mut Random(1), p, 3, &shapes, style);
            let mut standing = race(&problem, FIRST_RACE);
            if standing.ratio > TOLERANCE {
                standing = race(&problem, SECOND_RACE);
            }
            let Standing { time, leader, ratio } = standing;
            if ratio > TOLERANCE {
                println!("{name}: {time:.1?}, {ratio:.2} times that of {leader}");
            }
            ratios.push(ratio);
        }
    }
    let behind = ratios.iter().filter(|&&ratio| ratio > TOLERANCE).count();
    let worst = ratios.iter().copied().fold(1.0, f64::max);
    println!(
        "{behind} of {} cases are over 20% behind; the worst takes {worst:.2} times",
        ratios.len()
    );
}
