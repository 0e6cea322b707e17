use super::{compiled, outputs, refusal, solved};
use crate::problem::formula::with_table;
use crate::problem::{Extras, Variable};
use crate::testing::assert_close;

/// With v = (1, 2, 4) and k = 2.
fn value(expression: &str) -> f64 {
    let text =
        format!("var v[3] in [0, 9]; var k in 0..9; let A = [[1, 2, 3], [4, 5, 6]]; minimize {expression}");
    outputs(&compiled(&text), &[1.0, 2.0, 4.0, 2.0])[0]
}

#[test]
fn vectors_and_matrices_work_element_by_element() {
    for (expression, expected) in [
        ("sum(2 * v - v^2 / [1, 2, 4])", 7.0),
        ("sum(v > 1) + sum(if(v > 1, v, 10)) + sum(maximum(v - 3, 0))", 19.0),
        ("sum(A[2]) + 100 * sum(A[:, 3]) + len(A) + len(v[2..3])", 919.0),
        ("dot(dot(A, v), [1, 100]) + sum(dot([1, -1], A))", 3_808.0),
        ("A[k, 1] + 10 * A[1][k] + 100 * A[k, k + 1] + 1000 * sum(A[k, :])", 15_624.0),
        ("sum(v[[3, 3, k]])", 10.0),
        ("sum(i = 1..2, j = i..3, A[i, j] * v[j])", 51.0),
        ("sum(i = 1..3, k = 2)", 3.0),
        ("max([i * j for i = 1..2 for j in v])", 8.0),
        ("sum([1 -2\n 3 -4] * [[1 2] [3 4]]) + sum([1 2 3\n 4]) + sum([5 - 3]) + len([1, 5 -1])", 5.0),
        ("log(8, k) + hypot(3, 4) + mean(i = 1..2, v[i])", 9.5),
        // From SciPy.
        ("erf(1 / k) + erfc(3) * 1e4", 0.520_499_877_813_046_5 + 0.220_904_969_985_854_45),
        ("lgamma(7.5) + gamma(-1 / k)", 7.534_364_236_758_734 - 3.544_907_701_811_031_8),
    ] {
        assert_close(value(expression), expected, 1e-13, expression);
    }
    assert!(value("A[1, 2 * k]").is_nan() && value("A[k + 1, 1]").is_nan() && value("A[k / 4, 1]").is_nan());
}

#[test]
fn newer_kinds_of_variable_are_declared() {
    let text = r#"let top = [5, 7]; var k in [1e-9, 1] log; var m in {"mild steel", alu}; var p[2] in permutations
        var x[1, 2] in [0, top]; var y[i, j] in [i, j + 1] for i = 1..1, j = 1..1; var n in [1, 6 -1] integer; minimize k"#;
    let expected = [
        &[Variable::log("k", 1e-9, 1.0), Variable::named("m", ["mild steel", "alu"])][..],
        &Variable::permutation("p", 2),
        &[Variable::real("x[1,1]", 0.0, 5.0), Variable::real("x[1,2]", 0.0, 7.0)],
        &[Variable::real("y[1,1]", 1.0, 2.0), Variable::integer("n", 1, 5)],
    ];
    assert_eq!(compiled(text).definition.space.variables(), expected.concat());
}

#[test]
fn choices_compare_by_name_and_pick_by_position() {
    let formula = compiled(
        r#"var beam in {steel, alu}; var bolt in {brass, steel}; let density = [7.8, 2.7]; let price = [9, 1]
        minimize density[beam] + 10 * price[bolt] + 100 * (beam == bolt) + 1000 * (beam == "alu") + 0 * density[alu]
        subject to bolt != brass, beam == steel"#,
    );
    assert_eq!(outputs(&formula, &[0.0, 1.0]), [117.8, 0.0, 0.0]);
    assert_eq!(outputs(&formula, &[1.0, 0.0]), [1_092.7, 1.0, 1.0]);
}

#[test]
fn the_newer_words_are_still_names() {
    let formula = compiled(
        "var table, fit, measure, within, log, permutations, mean, binary in [0, 9]
        let end = 2; let steel = 3; var d in {end, steel, pi}; var n in end..steel
        minimize 2 *
        table
        - end
        subject to
        fit <= within
        measure - log == permutations
        fit: mean + d >= binary + n",
    );
    assert_eq!(
        outputs(&formula, &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 3.0, 2.0]),
        [0.0, -2.0, -8.0, 0.0]
    );
    assert!(!formula.is_measured());
}

#[test]
fn only_an_equality_that_the_usual_tolerance_would_swallow_gets_a_smaller_one() {
    for (equality, tolerance) in [
        ("R * C == 2.2e-5", 2.2e-9),
        ("R * C - 2.2e-5 == 0", 2.2e-9),
        ("C == 2e-12 * R", 1e-11),
        ("x + y == 1e-3", 1e-7),
        ("R * C == 2.2e-5 within 1e-6", 1e-6),
        ("x + y == 1", 1e-4),
        ("x + y == 0.005", 1e-4),
        ("x == y", 1e-4),
        ("x - y == 0", 1e-4),
        ("x - y == sin(pi)", 1e-4),
        ("x <= y within 0.5", 0.5),
    ] {
        let text = format!(
            "var R in [100, 1e5]; var C in [1e-10, 1e-7]; var x, y in [0, 1]; min x; s.t. {equality}"
        );
        let definition = compiled(&text).definition;
        assert_close(definition.constraints[0].tolerance / tolerance, 1.0, 1e-9, equality);
        let is_tightened = tolerance < 1e-4 && !equality.contains("within");
        assert_eq!(definition.caveat.is_some(), is_tightened || equality.ends_with("0.005"), "{equality}");
    }
}

#[test]
fn only_a_row_that_was_once_a_subtraction_gets_a_warning() {
    for (list, warns) in [
        ("[1.2 -1.5 -0.9]", true),
        ("[1, 2\n-3, 4]", true),
        ("[1 2 -3]", false),
        ("[1; -2]", false),
        ("[1 -2] + [3 4]", false),
        ("[1, -2]", false),
        ("[5 - 3]", false),
    ] {
        let formula = compiled(&format!("var x in [0, 1]; min x * sum({list})"));
        assert_eq!([formula.definition.caveat.is_some(), formula.is_corrected()], [warns; 2], "{list}");
    }
    assert!(!compiled("var x in [-5 -1]; min x").is_corrected());
}

#[test]
fn a_semicolon_starts_a_row_also_among_expressions() {
    let formula =
        compiled("var x in [0, 9]; let A = [1 / 2, x; 3, x^2;]; min A[2, 2] + A[1, 1] + len([x; 1; 2])");
    assert_eq!(outputs(&formula, &[4.0]), [19.5]);
    assert!(refusal("var x in [0, 9]; let A = [1, x; 3]").contains("the list starts with a vector of 2"));
}

#[test]
fn what_other_languages_read_differently_is_refused_or_warned_of() {
    let text = |line: &str| format!("var v[2], A[2, 2] in [0, 1]; var metal in {{steel, alu}}; {line}");
    for (line, words) in [
        ("min sum(dot(A, A))", "sum(A * B)"),
        ("min sum(hypot(1, v))", "sqrt(x^2 + y^2)"),
        ("min mean(v, 2)", "(x + y) / 2"),
        ("let mixed = [1, metal]", "a named choice is no number"),
        ("var k in [steel, alu]", "a named choice is no number"),
        ("var B[2, 3] in [0, [1 2; 3 4; 5 6]]", "a matrix of 3 by 2"),
    ] {
        assert!(refusal(&text(line)).contains(words), "{line}: {}", refusal(&text(line)));
    }
    let caveat = |line| compiled(&text(line)).definition.caveat;
    assert!(caveat("min sum(max(v, 0))").is_some_and(|caveat| caveat.contains("maximum(x, b)")));
    assert_eq!(caveat("min max(max(v), 0) + sumproduct(A, A)"), None);
}

#[test]
fn a_hash_leaves_a_row_out_unless_it_labels_them_all() {
    for (rows, sum) in
        [("a,1\n#b,10\nc,100", 101.0), ("#1,1\n2,10\n3,100", 110.0), ("#1,1\n#2,10\n#3,100", 111.0)]
    {
        let formula = compiled(&format!("var x in [0, 1]\nmin x * sum(y)\ntable\nrun,y\n{rows}\nend"));
        assert_eq!(outputs(&formula, &[1.0]), [sum], "{rows}");
    }
}

#[test]
fn every_kind_of_algorithm_searches_a_log_scale() {
    let text = "var k in [1e-12, 1] log; var x in [0, 1]; minimize (log10(k) + 9)^2 + x^2";
    for algorithm in ["de", "cmaes", "bfgs", "pso", "swa", "random"] {
        let best = &solved(text, &format!("algo={algorithm}&budget=2000")).solutions[0];
        assert!((5e-10..2e-9).contains(&best.x[0].0), "{algorithm}: {:?}", best.x);
        assert_eq!(best.observed.as_ref(), Some(&best.f), "{algorithm}");
    }
    let best = |text| solved(text, "algo=de&budget=5000").solutions[0].x[0].0;
    assert_eq!(best("var n in 1..1000000 log; minimize abs(n - 3.2)"), 3.0);
    let k = Variable::log("k", 3e-7, 7.0);
    assert_eq!([k.lo, k.hi].map(|bound| k.own_value(k.position(bound))), [3e-7, 7.0]);
}

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    for table in [
        "t y\n0 2.5\n2 -1.5",
        "t\ty\r\n0\t2.5\r\n2\t-1.5\r\n",
        "t (s);y [mm];Note\n0;2,5;first run\n2;-1,5;",
        ",\"t\",\"y\"\n0,0,2.5\n1,2,−1.5",
        "t,y\n0,2.5\n# 1,99\n\n2,-1.5",
    ] {
        let (text, names) =
            with_table("var a in [0, 9]\nminimize dot(t + a, y)\ntable\nu\n1\nend", table).unwrap();
        assert_eq!(
            (outputs(&compiled(&text), &[1.0]), &names[..2]),
            (vec![-2.0], &["t".into(), "y".into()][..]),
            "{table}"
        );
        assert_eq!(with_table(&text, table).unwrap().0, text, "the same columns replace the old ones");
    }
}

#[test]
fn a_fault_in_a_table_has_its_line() {
    let with_row = |row: &str| {
        refusal(&format!("var a in [0, 9]\nfit y = a * t\ntable\nt,y\n0,1\n{row}\n2,3\n3,4\nend"))
    };
    assert!(
        refusal("table\nt u y\n1 2 3\n2 4\n3 1 5\nend")
            .starts_with("line 4, column 1: this row has 2 values")
    );
    assert!(with_row("1,").starts_with("line 6, column 1: in this row y is empty"));
    assert!(with_row("1,nan").starts_with("line 6, column 1: in this row y holds \"nan\""));
    assert!(with_row("1,2O").starts_with("line 6, column 2: \"2O\" is not a number"));
    assert!(with_row("1,\"2").contains("line 6: a quotation mark is never closed"));
    assert!(with_row("1,2,5").starts_with("line 6, column 1: this row has 3 values for 2 names"));
    assert!(
        refusal("var a in [0, 9]\nfit y = a\ntable\nFlow rate\tt\n1\t2\nend")
            .ends_with("the table has Flow_rate and t")
    );
}
