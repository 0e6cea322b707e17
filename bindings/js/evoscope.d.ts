/** Runs the experiment that a link or its fragment describes, such as `problem=zdt1&algo=nsga2`. */
export function run(link: string, options?: Options): Promise<Result>;

/** One run of the link's algorithm, whose points you evaluate yourself. */
export function optimizer(link: string, options?: OptimizerOptions): Promise<Optimizer>;

/** A result's statistics with significance tests, as the command line writes them. */
export function table(result: Result, options?: TableOptions): Promise<string>;

/** The problems, algorithms, noise models and metrics, as `evoscope list --json` prints them. */
export function catalog(): Promise<Catalog>;

export interface Options {
  /** Your own problem. The link must then name none. */
  problem?: Problem;
  /** Your own algorithms by name. Each joins the link's as `custom,label:NAME`. */
  algorithms?: Record<string, Algorithm>;
  /** The text of a typed problem, for `problem=formula`. */
  formula?: string;
  /** False skips each run's history, and the evaluations outside the budget that it takes. */
  history?: boolean;
  /** How many calls of an async `evaluate` may be under way at once; 1 unless given. */
  jobs?: number;
  /** Called after each run. */
  onRun?: (run: Run, finished: number, total: number) => void;
  /** Stops the experiment between two generations. */
  signal?: AbortSignal;
  /** Where the package's `built/data/` folder is served, if a bundler has moved the module away from it. */
  data?: string | URL;
}

export interface OptimizerOptions extends Pick<Options, "algorithms" | "formula" | "data"> {
  /** Your own problem. The link must then name none. */
  problem?: Description;
  /** What `log()` gave earlier for the same link and problem. The run goes on from there. */
  log?: string;
}

export interface Optimizer {
  /** The points to evaluate next, the same ones until they are told. None once the run has ended. */
  ask(): number[][];
  /** Takes those points in their order, and for each its values or an `Error`. If it throws, nothing is changed. */
  tell(points: readonly ArrayLike<number>[], values: readonly (Outputs | Error)[]): void;
  /** The result so far. */
  result(): Result;
  /** Every point and value that was told, as JSON. */
  log(): string;
}

/** The objective values, then the constraint values. NaN marks a failed evaluation. */
export type Outputs = number | ArrayLike<number>;

export interface TableOptions {
  format?: "text" | "markdown" | "csv" | "latex";
  metric?: string;
  /** The algorithm that the others are tested against; the first unless given. */
  control?: string;
  summary?: "median" | "mean";
  test?: "rank-sum" | "signed-rank";
  correction?: "holm" | "none";
  /** A value of the metric that counts as success. */
  target?: number;
}

export type Variable =
  | { name: string; min: number; max: number; integer?: boolean; log?: boolean }
  | { name: string; values: number[] }
  /** Unordered. A point holds the position of its choice, from 0. */
  | { name: string; choices: string[] }
  /** That many variables, which hold an order of the numbers from 1. */
  | { name: string; permutation: number };

export interface Description {
  name?: string;
  variables: Variable[];
  /** A bare name is minimised. One objective, `f`, unless given. */
  objectives?: (string | { name: string; maximize?: boolean })[];
  /** Each holds when its value is at most 0, or for an equality, within 1e-4 of 0. */
  constraints?: (string | { name: string; equality?: boolean })[];
}

export interface Problem extends Description {
  evaluate(x: number[]): Outputs | PromiseLike<Outputs>;
  /** Calls `evaluate` for the budget only, and scores runs on what they observed. Always so when it is async. */
  measured?: boolean;
}

/** An evaluated point. Every objective in `f` is to be minimised; a `violation` of 0 is feasible. */
export interface Point {
  readonly x: readonly number[];
  readonly f: readonly number[];
  readonly violation: number;
}

/** All that an algorithm is told. */
export interface Task {
  lower: number[];
  upper: number[];
  objectives: number;
  budget: number;
  /** The link's `pop`: at most this many solutions are scored. */
  pop: number;
  /** Moves `x` to the nearest allowed point and observes it. Past the budget, all is Infinity. */
  evaluate: (x: ArrayLike<number>) => Point;
  /** How many more points can be evaluated. */
  remaining: () => number;
  /** Uniform in [0, 1), from the run's seed. */
  random: () => number;
  /** Standard normal, from the run's seed. */
  normal: () => number;
  /** Whether `a` has less violation, or as much and is better in one objective and worse in none. */
  dominates: (a: Point, b: Point) => boolean;
  /** Offers a number, such as a step size, as a curve on the page. At most 8 names. */
  report: (name: string, value: number) => void;
}

export type Points = Point | readonly Point[];

/** Yields its points after each generation, or returns them once. The best of the last ones are scored. */
export type Algorithm = (task: Task) => Generator<Points, Points | void> | Points;

/** JSON has no infinities or NaN, so results spell them out. */
export type Value = number | "inf" | "-inf" | "nan";

export interface Result {
  format: number;
  version: string;
  engine: number;
  experiment: string;
  /** Ordered by problem, noise, algorithm and seed. */
  runs: Run[];
}

export interface Run {
  problem: string;
  algorithm: string;
  noise: string;
  seed: number;
  budget: number;
  cost: string;
  evaluations: number;
  gradient_calls: number;
  failed_evaluations: number;
  free_evaluations: number;
  /** "budget", or the algorithm's reason for ending early. */
  stop: string;
  /** Set when no solution is valid or feasible. */
  warning: string | null;
  digest: string;
  parameters: Record<"problem" | "algorithm" | "noise", Record<string, number | string | boolean>>;
  reference: Reference;
  metrics: Record<string, Value | null>;
  solutions: Solution[];
  history: ({ evaluations: number } & Record<string, Value | null>)[];
  /** With one objective and no noise: the evaluations spent and the value at each new best feasible point. */
  improvements?: { values: [number, number][]; thinned: boolean };
}

export interface Reference {
  front_size: number | null;
  hypervolume_point: Value[] | null;
  optimum: Value | null;
  /** The metrics for which larger is better. */
  maximised: string[];
  /** With several objectives. */
  objectives?: { name: string; maximize: boolean }[];
  /** The variables' names, for a typed or a measured problem. */
  variables?: string[];
  /** For such a problem, what the numbers from 0 stand for in each variable with named choices. */
  choices?: Record<string, string[]>;
  caveat?: string;
  notes?: string[];
}

export interface Solution {
  x: Value[];
  f: Value[];
  observed: Value[] | null;
  violation: Value;
  /** Their values, for a measured problem. */
  constraints?: Value[];
  /** For a tree. */
  formula?: string;
}

export type Catalog = Record<"problems" | "algorithms" | "noises" | "metrics" | "studies", Entry[]> & {
  /** What the link key `suite` can name, each with the ids of its problems. */
  suites: { id: string; name: string; problems: string[] }[];
};

export interface Entry {
  id: string;
  name: string;
  group: string;
  idea: string;
  citation: string;
  parameters: Parameter[];
}

export interface Parameter {
  key: string;
  name: string;
  help: string;
  kind: "integer" | "real" | "switch" | "choice" | "text";
  min: number | null;
  max: number | null;
  options: string[];
  /** Null when `rule` says in words what the default is. */
  default: number | string | boolean | null;
  rule: string | null;
}
