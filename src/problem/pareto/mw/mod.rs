//! The constrained MW problems. The first m - 1 variables say where a point lies, and the rest, through
//! a distance g of at least 1, how far behind the unconstrained front. The constraints act on the objectives.

mod distance;
mod planar;
mod planar_front;
mod scalable;

use super::objective_count;
use crate::catalog::{About, Parameter};
use crate::problem::{Definition, ProblemEntry, Space, variable_count};
use scalable::{Form, Scalable};

const PLANAR: &[Parameter] = &[variable_count(3, 15)];
const SCALABLE: &[Parameter] = &[
    variable_count(3, 15)
        .help("The number of decision variables; more than m.")
        .rule("m + 12", |settings, _| settings.real("m") + 12.0),
    objective_count(3),
];

const fn about(
    id: &'static str,
    name: &'static str,
    idea: &'static str,
    parameters: &'static [Parameter],
) -> About {
    let citation = "Ma and Wang, \"Evolutionary Constrained Multiobjective Optimization: Test Suite Construction and Performance Comparisons\", 2019";
    About { id, name, group: "MW", idea, citation, parameters }
}

pub const ENTRIES: &[ProblemEntry] = &[
    ProblemEntry {
        about: about("mw1", "MW1", "A straight front that the constraint cuts into separate pieces.", PLANAR),
        build: |settings| planar::MW1.build(settings),
    },
    ProblemEntry {
        about: about(
            "mw2",
            "MW2",
            "A straight front that is feasible only in thin spikes and a narrow band.",
            PLANAR,
        ),
        build: |settings| planar::MW2.build(settings),
    },
    ProblemEntry {
        about: about("mw3", "MW3", "A narrow feasible band, whose edge forms part of the front.", PLANAR),
        build: |settings| planar::MW3.build(settings),
    },
    ProblemEntry {
        about: about("mw4", "MW4", "A flat front with a thin, ridged feasible layer behind it.", SCALABLE),
        build: |settings| Scalable::build(Form::Plane, settings),
    },
    ProblemEntry {
        about: about(
            "mw5",
            "MW5",
            "The front is little more than the tips of sixteen narrow feasible spikes.",
            PLANAR,
        ),
        build: |settings| planar::MW5.build(settings),
    },
    ProblemEntry {
        about: about("mw6", "MW6", "A quarter circle of which only some arcs are feasible.", PLANAR),
        build: |settings| planar::MW6.build(settings),
    },
    ProblemEntry {
        about: about(
            "mw7",
            "MW7",
            "A narrow, wavy feasible ring, whose inner edge forms part of the front.",
            PLANAR,
        ),
        build: |settings| planar::MW7.build(settings),
    },
    ProblemEntry {
        about: about("mw8", "MW8", "A spherical front of which only some bands are feasible.", SCALABLE),
        build: |settings| Scalable::build(Form::Sphere, settings),
    },
    ProblemEntry {
        about: about("mw9", "MW9", "The whole front lies on the edges of thin feasible slivers.", PLANAR),
        build: |settings| planar::MW9.build(settings),
    },
    ProblemEntry {
        about: about("mw10", "MW10", "Small feasible islands, with most points crowded at one end.", PLANAR),
        build: |settings| planar::MW10.build(settings),
    },
    ProblemEntry {
        about: about(
            "mw11",
            "MW11",
            "Feasible islands far apart, and a front that includes one isolated point.",
            PLANAR,
        ),
        build: |settings| planar::MW11.build(settings),
    },
    ProblemEntry {
        about: about("mw12", "MW12", "The front is the wavy edge of a thin feasible band.", PLANAR),
        build: |settings| planar::MW12.build(settings),
    },
    ProblemEntry {
        about: about("mw13", "MW13", "Thin, wavy feasible bands, and a front in separate pieces.", PLANAR),
        build: |settings| planar::MW13.build(settings),
    },
    ProblemEntry {
        about: about(
            "mw14",
            "MW14",
            "A front in 2^(m-1) patches, with a thin feasible layer behind it.",
            SCALABLE,
        ),
        build: |settings| Scalable::build(Form::Patches, settings),
    },
];

fn definition(variables: usize, upper_bound: f64, objectives: usize, constraints: usize) -> Definition {
    let unconstrained = Definition::over(Space::cube(variables, 0.0, upper_bound), objectives).budget(60_000);
    (1..=constraints).fold(unconstrained, |definition, number| definition.at_most_zero(format!("c{number}")))
}
