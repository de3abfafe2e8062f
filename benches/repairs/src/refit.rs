//! Fits the weights of a repair's cost by coordinate ascent: each is moved up or down for as long as
//! more repairs come out right.

use lr_runtime::__workbench::{Cost, WEIGHTS, Weights};

/// The steps that are tried, in tenths of a bit.
const STEPS: [Cost; 2] = [30, 15];
/// A smaller gain, in percent, is taken for chance.
const LEAST_GAIN: f64 = 0.1;

type Field = fn(&mut Weights) -> &mut Cost;

macro_rules! fields {
    ($($name:ident)*) => { &[$((stringify!($name), |it| &mut it.$name)),*] };
}

const FIELDS: &[(&str, Field)] = fields! {
    omitted_mark omitted unopened_block replaced broken_off left_open extra_mark extra_word further_extra
    doubled obvious misspelt foreign confused reserved distance relapse misplaced askew odd_spacing
};

/// The weights for which `percent_right` is highest, starting from the runtime's own.
pub fn refit(percent_right: impl Fn(Weights) -> f64) -> Weights {
    let mut weights = WEIGHTS;
    let mut best = percent_right(weights);
    for step in STEPS {
        for (name, field) in FIELDS {
            // A small weight takes small steps.
            let step = step.min(*field(&mut weights) / 2).max(1);
            for step in [step, -step] {
                loop {
                    let mut moved = weights;
                    *field(&mut moved) += step;
                    let value = *field(&mut moved);
                    let percent = if value > 0 { percent_right(moved) } else { 0.0 };
                    if percent < best + LEAST_GAIN {
                        break;
                    }
                    println!("{name} = {value}: {percent:.2}% right");
                    (weights, best) = (moved, percent);
                }
            }
        }
    }
    weights
}
