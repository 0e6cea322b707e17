//! The 24 noiseless BBOB functions, with the instances and values of the COCO platform.

mod generator;
mod landscape;
mod multimodal;
#[cfg(test)]
mod tests;
mod unimodal;
mod vector;

use generator::Generator;
use landscape::Landscape;

use super::{Definition, LOWER_BOUND, Optimum, Problem, ProblemEntry, Space, UPPER_BOUND};
use crate::catalog::{About, Parameter, Settings};

/// COCO defines the suite up to this dimension.
const MOST_VARIABLES: usize = 40;
/// Every variable lies within this distance of 0.
const BOUND: f64 = 5.0;

pub const ENTRIES: &[ProblemEntry] = &[
    entry::<1>("bbob-f1", "f1: Sphere", "A round bowl, moved off the centre."),
    entry::<2>(
        "bbob-f2",
        "f2: Separable ellipsoid",
        "A bowl that curves a million times more along its last variable than along its first.",
    ),
    entry::<3>(
        "bbob-f3",
        "f3: Separable Rastrigin",
        "A warped grid of local minima. Each variable can be solved alone.",
    ),
    entry::<4>(
        "bbob-f4",
        "f4: Büche-Rastrigin",
        "Rastrigin's grid made lopsided, which misleads a search that expects symmetry.",
    ),
    entry::<5>("bbob-f5", "f5: Linear slope", "A plane that falls to a corner of the box."),
    entry::<6>(
        "bbob-f6",
        "f6: Attractive sector",
        "A bowl that is ten thousand times steeper on one side of each of its axes than on the other.",
    ),
    entry::<7>("bbob-f7", "f7: Step ellipsoid", "A rotated bowl cut into flat terraces."),
    entry::<8>("bbob-f8", "f8: Rosenbrock", "A narrow, bending valley."),
    entry::<9>("bbob-f9", "f9: Rotated Rosenbrock", "The bending valley, turned away from the axes."),
    entry::<10>(
        "bbob-f10",
        "f10: Ellipsoid",
        "The separable ellipsoid, rotated so that the variables depend on each other.",
    ),
    entry::<11>(
        "bbob-f11",
        "f11: Discus",
        "A bowl that curves a million times more in one direction than in all the others.",
    ),
    entry::<12>(
        "bbob-f12",
        "f12: Bent cigar",
        "One long, slightly bent valley, whose walls curve a million times more than its floor.",
    ),
    entry::<13>(
        "bbob-f13",
        "f13: Sharp ridge",
        "A valley with a crease along its floor, where the walls never flatten.",
    ),
    entry::<14>(
        "bbob-f14",
        "f14: Different powers",
        "A bowl whose directions differ more and more in steepness towards the optimum.",
    ),
    entry::<15>("bbob-f15", "f15: Rastrigin", "A warped and rotated grid of local minima in one large bowl."),
    entry::<16>(
        "bbob-f16",
        "f16: Weierstrass",
        "Waves upon waves in a repeating pattern, with more than one global optimum.",
    ),
    entry::<17>(
        "bbob-f17",
        "f17: Schaffer F7",
        "Rings of ridges that grow finer and lower towards the optimum.",
    ),
    entry::<18>(
        "bbob-f18",
        "f18: Ill-conditioned Schaffer F7",
        "Schaffer's rings, squeezed into narrow ellipses.",
    ),
    entry::<19>("bbob-f19", "f19: Griewank-Rosenbrock", "Dense ripples laid over Rosenbrock's valley."),
    entry::<20>("bbob-f20", "f20: Schwefel", "The best basins lie far apart, near the corners of the box."),
    entry::<21>(
        "bbob-f21",
        "f21: Gallagher, 101 peaks",
        "101 basins of random place, depth and shape, with no overall trend.",
    ),
    entry::<22>(
        "bbob-f22",
        "f22: Gallagher, 21 peaks",
        "21 basins of random place, depth and shape, the deepest of them narrow.",
    ),
    entry::<23>(
        "bbob-f23",
        "f23: Katsuura",
        "Rough at every scale and nearly the same everywhere, with a great many global optima.",
    ),
    entry::<24>(
        "bbob-f24",
        "f24: Lunacek bi-Rastrigin",
        "Two rippled funnels. The wider one does not hold the optimum.",
    ),
];

/// In the order of the functions' numbers.
const LANDSCAPES: [fn(&Generator) -> Landscape; 24] = [
    unimodal::sphere,
    unimodal::separable_ellipsoid,
    multimodal::separable_rastrigin,
    multimodal::bueche_rastrigin,
    unimodal::linear_slope,
    unimodal::attractive_sector,
    unimodal::step_ellipsoid,
    unimodal::rosenbrock,
    unimodal::rotated_rosenbrock,
    unimodal::ellipsoid,
    unimodal::discus,
    unimodal::bent_cigar,
    unimodal::sharp_ridge,
    unimodal::different_powers,
    multimodal::rastrigin,
    multimodal::weierstrass,
    multimodal::schaffer,
    multimodal::ill_conditioned_schaffer,
    multimodal::griewank_rosenbrock,
    multimodal::schwefel,
    multimodal::gallagher_101,
    multimodal::gallagher_21,
    multimodal::katsuura,
    multimodal::lunacek,
];

const PARAMETERS: &[Parameter] = &[
    Parameter::integer("n", "Variables", 2, MOST_VARIABLES as u64, 10)
        .help("The number of decision variables. Published results use 2, 3, 5, 10, 20 and 40."),
    Parameter::integer("instance", "Instance", 1, 1_000_000, 1)
        .help("COCO's instance number. It decides the optimum's place and value, and the rotations."),
    LOWER_BOUND,
    UPPER_BOUND,
];

const fn entry<const NUMBER: usize>(
    id: &'static str,
    name: &'static str,
    idea: &'static str,
) -> ProblemEntry {
    let citation = "Hansen, Finck, Ros and Auger, \"Real-Parameter Black-Box Optimization Benchmarking 2009: Noiseless Functions Definitions\", 2009";
    ProblemEntry {
        about: About { id, name, group: "BBOB", idea, citation, parameters: PARAMETERS },
        build: |settings| Ok(Box::new(Bbob::new(NUMBER, settings))),
    }
}

struct Bbob {
    landscape: Landscape,
    optimal_value: f64,
}

impl Bbob {
    fn new(number: usize, settings: &Settings) -> Self {
        let generator = Generator::new(number, settings.count("instance"), settings.count("n"));
        Self { landscape: LANDSCAPES[number - 1](&generator), optimal_value: generator.optimal_value() }
    }
}

impl Problem for Bbob {
    fn definition(&self) -> Definition {
        let variables = self.landscape.optimum.len();
        Definition::over(Space::cube(variables, -BOUND, BOUND), 1).budget(10_000 * variables as u64)
    }

    fn evaluate(&self, x: &[f64], outputs: &mut [f64]) {
        outputs[0] = self.landscape.height(x) + self.optimal_value;
    }

    fn optimum(&self) -> Option<Optimum> {
        Some(Optimum::at(self.landscape.optimum.clone(), self.optimal_value))
    }
}
