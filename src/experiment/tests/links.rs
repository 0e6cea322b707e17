use crate::catalog::Entry;
use crate::evaluate::CostRule;
use crate::experiment::{Experiment, Link};
use crate::problem::ProblemEntry;
use crate::problem::noise::NoiseEntry;
use crate::problem::suite::SUITES;
use crate::testing::{evaluator, records, seeded};

fn refusal(text: &str) -> String {
    Link::parse(text).and_then(Experiment::new).err().expect(text).to_string()
}

#[test]
fn a_written_link_reads_back_the_same() {
    let mut link = Link::parse("https://example.org/lab/#problem=ZDT1,n:5&noise=0.1&algo=nsga2,pop:50/100&budget=1e4&cost=paper&runs=3").unwrap();
    link.set("formula", "minimize f = x + 5 % 2 # 100% & more\n").unwrap();
    link.set("caption", "<b>a&b</b>").unwrap();
    assert_eq!(Link::parse(&link.fragment()).unwrap(), link);
    assert_eq!(Link::parse(&link.fragment().replace(',', "%2C").replace('&', "&amp;")).unwrap(), link);
}

#[test]
fn every_cut_after_the_check_key_is_noticed() {
    let fragment =
        Link::parse("problem=zdt1,n:30&algo=nsga2,pop:100&budget=50000&seed=123").unwrap().fragment();
    for length in "v=1&c".len()..fragment.len() {
        assert!(Link::parse(&fragment[..length]).is_err(), "{}", &fragment[..length]);
    }
    assert!(Link::parse(&format!("{fragment}&speed=max")).is_ok());
}

#[test]
fn a_faulty_link_keeps_its_right_parts() {
    let reading = Link::read("#engine=99&problem=zdt2&seed=x&budget=500");
    assert_eq!((reading.link.problems.len(), reading.link.budget), (1, Some(500)));
    assert_eq!((reading.faults.len(), reading.other_engine), (1, Some(99)));
}

#[test]
fn refusals_name_the_cause() {
    for (text, expected) in [
        ("v=2&problem=zdt1&algo=nsga2", "version 2"),
        ("problem=ztd1&algo=nsga2", "\"zdt1\""),
        ("problem=zdt1&algo=nsga2,popp:3", "\"pop\""),
        ("problem=zdt1&algo=nsga2&sead=2", "\"seed\""),
        ("problem=zdt1&algo=nsga2&seed=9007199254740993", "9007199254740991"),
        ("problem=zdt1&algo=nsga2&seed=9007199254740991&runs=2", "largest seed"),
        ("problem=zdt1&algo=nsga2&seed=1&seed=2", "twice"),
        ("problem=zdt1&algo=nsga2&noise=-1", "from 0"),
        ("problem=zdt1&algo=nsga2&noise=gaussian,sd3:1", "objective 3"),
        ("problem=zdt1,n:1e9&algo=nsga2", "10000"),
        ("problem=zdt1,n:10000&algo=nsga2,pop:10000", "population times variables"),
        ("problem=zdt1", "no algo"),
        ("suite=wgf&algo=nsga2", "\"wfg\""),
        ("suite=zdt,m:3&algo=nsga2", "zdt1"),
        (&"suite=bbob&".repeat(42), "at most 1000 problems"),
    ] {
        assert!(refusal(text).contains(expected), "{text}: {}", refusal(text));
    }
}

#[test]
fn runs_are_ordered_and_each_replays_alone() {
    let all = records("problem=zdt1&noise=0/0.1&algo=nsga2,pop:10/20&budget=200&seed=5&runs=2");
    let names: Vec<String> =
        all.iter().map(|run| format!("{} {} {}", run.noise, run.algorithm, run.seed)).collect();
    assert_eq!(
        names[..5],
        [
            "0 nsga2,pop:10 5",
            "0 nsga2,pop:10 6",
            "0 nsga2,pop:20 5",
            "0 nsga2,pop:20 6",
            "0.1 nsga2,pop:10 5"
        ]
    );
    assert_eq!(all[7], records("problem=zdt1&noise=0.1&algo=nsga2,pop:20&budget=200&seed=6")[0]);
    assert_eq!(all[0].digest, records("problem=zdt1&algo=nsga2,pop:10&budget=200&seed=5")[0].digest);
}

#[test]
fn mangled_links_never_panic() {
    let original = "v=1&check=ab&problem=zdt1,n:3/4&noise=gaussian,sd1:0.1&algo=nsga2,pop:9,label:é%2C&budget=50&formula=%E2%88%92x";
    let alphabet: Vec<char> = "&=,:/%#+-.e019é\0 ".chars().collect();
    let accepted = seeded(5_000).filter_map(|mut rng| {
        let mut text: Vec<char> = original.chars().collect();
        for _ in 0..=rng.below(4) {
            let place = rng.below(text.len());
            text[place] = alphabet[rng.below(alphabet.len())];
        }
        Experiment::new(Link::read(&text.iter().collect::<String>()).link).ok()
    });
    assert!((1..5_000).contains(&accepted.count()));
}

#[test]
fn a_suite_stands_for_its_problems_and_is_written_back_while_it_is_whole() {
    let mut link = Link::parse("problem=sphere&suite=ZDT,n:5&suite=idtlz,m:3/5&algo=random").unwrap();
    let spelled_out = "v=1&problem=sphere&problem=zdt1,n:5&problem=zdt2,n:5&problem=zdt3,n:5&problem=zdt4,n:5&problem=zdt6,n:5\
        &problem=idtlz1,m:3/5&problem=idtlz2,m:3/5&algo=random&seed=1";
    assert_eq!(link.experiment_text(), spelled_out);
    assert!(link.fragment().contains("&problem=sphere&suite=zdt,n:5&suite=idtlz,m:3/5&algo="));
    assert_eq!(Link::parse(&link.fragment()).unwrap(), link);
    assert!(Link::read(&link.fragment().replace("zdt,n:5", "zdt,n:6")).damaged);
    link.problems[2].set("n", "6");
    assert!(!link.fragment().contains("suite=zdt"));
    assert_eq!(Link::parse(&link.fragment()).unwrap(), link);
}

#[test]
fn every_suite_holds_all_the_catalogs_problems_of_its_name() {
    let stem = |id: &str| id.trim_end_matches(|last: char| last.is_ascii_digit()).to_owned();
    for suite in SUITES {
        let experiment =
            Experiment::new(Link::parse(&format!("suite={}&algo=random", suite.id)).unwrap()).unwrap();
        let ids: Vec<&str> = experiment.problems.iter().map(|problem| problem.name.as_str()).collect();
        let namesakes = ProblemEntry::all().map(|entry| entry.about.id).filter(|id| stem(id) == stem(ids[0]));
        assert_eq!(ids, namesakes.collect::<Vec<_>>());
    }
}

#[test]
fn every_noise_model_disturbs_the_problems_of_the_suites() {
    for (problem, noise) in ["bbob-f15,n:3", "uf8", "mw3", "idtlz1"]
        .iter()
        .flat_map(|id| NoiseEntry::all().map(move |noise| (id, noise)))
    {
        let observe = |noise: &str| {
            let mut evaluator = evaluator(problem, noise, CostRule::Calls);
            let (mut x, mut f) =
                (vec![0.4; evaluator.space().dimension()], vec![0.0; evaluator.objectives()]);
            Vec::from_iter((0..100).map(|_| evaluator.evaluate(&mut x, &mut f).map(|_| f[0]).unwrap()))
        };
        let observed = observe(noise.about.id);
        assert!(observed.iter().all(|value| value.is_finite()), "{problem}, {}", noise.about.id);
        assert_ne!(observed, observe("0"), "{problem}, {}", noise.about.id);
    }
}
