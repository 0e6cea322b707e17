use super::*;
use crate::experiment::Link;
use crate::math::square;

const OVEN: &str = "var heat in [100, 200]\nvar tray in {steel, glass}\nmeasure taste, cost
    maximize taste\nsubject to cost <= 4";

fn oven() -> Lab {
    Lab::new(OVEN, 1).unwrap()
}

fn statuses(text: &str) -> Vec<Status> {
    let lab = oven();
    lab.review(&lab.read_table(text).unwrap().0).entries.into_iter().map(|entry| entry.status).collect()
}

/// Rounds of suggesting and measuring. `measure` gets the settings as texts.
fn rounds(lab: &Lab, rounds: usize, count: usize, measure: impl Fn(&[String]) -> Vec<f64>) -> Table {
    let mut table = Table { columns: lab.names(), rows: Vec::new() };
    for _ in 0..rounds {
        for mut row in lab.review(&table).suggest(count).unwrap() {
            row.extend(measure(&row).iter().map(f64::to_string));
            table.rows.push(row);
        }
    }
    table
}

#[test]
fn rounds_lead_to_the_best_settings_that_meet_a_measured_constraint() {
    let lab = oven();
    let table = rounds(&lab, 6, 3, |row| {
        let heat: f64 = row[0].parse().unwrap();
        vec![9.0 - square((heat - 180.0) / 30.0) - f64::from(u8::from(row[1] == "steel")), heat / 40.0]
    });
    let review = lab.review(&table);
    for x in [review.guess().unwrap(), review.entries[review.best[0]].x.clone()] {
        assert!((157.0..=160.0).contains(&x[0]) && x[1] == 1.0, "{x:?}");
    }
}

#[test]
fn suggestions_are_round_distinct_and_meet_the_constraints_on_the_variables() {
    let formula =
        "var a, b, c in [0, 1]\nvar k in [1e-6, 1] log\nvar s in 0..1 step 0.1\nmeasure y\nminimize y
        subject to a + b + c == 1\nsubject to a <= b";
    let lab = Lab::new(formula, 3).unwrap();
    let table = rounds(&lab, 3, 4, |row| vec![square(row[0].parse::<f64>().unwrap() - 0.2)]);
    for (index, row) in table.rows.iter().enumerate() {
        let [a, b, c] = [0, 1, 2].map(|column| row[column].parse::<f64>().unwrap());
        assert!((a + b + c - 1.0).abs() <= 1e-4 && a <= b, "{row:?}");
        assert!(
            row[..5].iter().all(|cell| cell.len() <= 11) && !table.rows[..index].contains(row),
            "{row:?}"
        );
    }
    let impossible = Lab::new("var a in [0, 1]\nmeasure y\nminimize y\nsubject to room: a >= 2", 1).unwrap();
    assert!(impossible.review(&Table::default()).suggest(1).unwrap_err().to_string().contains("a >= 2"));
}

#[test]
fn no_suggestion_lies_where_a_constraint_has_no_value() {
    let lab = Lab::new("var x in [0, 1]\nmeasure y\nminimize y\nsubject to sqrt(x - 0.5) <= 0.3", 1).unwrap();
    let table = rounds(&lab, 3, 3, |settings| vec![settings[0].parse().unwrap()]);
    let settings = Vec::from_iter(lab.review(&table).entries.iter().map(|entry| entry.x[0]));
    assert!(settings.len() == 9 && settings.iter().all(|x| (0.5..=0.59).contains(x)), "{settings:?}");
}

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let lab = oven();
    let csv = |text| to_csv(&lab.read_table(text).unwrap().0, &lab.names());
    let clean = "heat,tray,taste,cost\n120.5,steel,-1.25,3\n150,glass,,\n";
    for saved in [
        clean,
        "Oven trials\r\n\r\nHeat (°C);Tray;Taste;Cost\r\n120,5;steel;-1,250;3\r\n150;glass\r\n",
        "cost\ttaste\ttray\theat\n[€]\t\t\t[°C]\n3\t−1,25\tsteel\t120,5\n\t\tglass\t150",
        ",heat,tray,taste,cost\n0,\"120,5\",steel,\"-1,25\",3\n1,150,glass,,",
        "120.5 steel -1.25 3\n150 glass",
    ] {
        assert_eq!(csv(saved), clean, "{saved}");
    }
    for (text, cause) in [
        ("heat,tray,tast,cost\n120,steel,1,3", "no column for taste"),
        ("heat,tray,taste,cost\n120,5,steel,1,3", "line 2 has 5 cells"),
        ("heat\ttray\ttaste\tcost\n120\tsteel\t1,250\t3", "line 2: \"1,250\" could be"),
        ("120,1,3", "no header"),
    ] {
        let error = lab.read_table(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn each_row_counts_as_its_owner_means_it() {
    let rows = "120,Steel,5,3\n120,steel,5,3\n120,steel,6,3\n130,glass\n140,glass,7,\n,glass,7,3\n150,glass,failed\n900,glass,1,1";
    use Status::*;
    let expected = [Measured, Copy(0), Measured, Waiting, Partial(3), Unset(0), Failed, Outside(0)];
    assert_eq!(statuses(&format!("heat,tray,taste,cost\n{rows}")), expected);
    assert!(matches!(
        statuses("heat,tray,taste,cost\n120,steal,5,3\n120,steel,5o,3")[..],
        [Faulty(1, _), Faulty(2, _)]
    ));
}

#[test]
fn repeated_rows_teach_the_model_the_noise() {
    let lab = Lab::new("var x in [0, 1]\nmeasure y\nminimize y", 1).unwrap();
    let mut rng = Rng::new(1, Stream::Problem);
    let row = |index: u8| {
        [f64::from(index % 5) / 4.0, f64::from(index % 5) + 0.3 * rng.normal()]
            .map(|value| value.to_string())
            .to_vec()
    };
    let table = Table { columns: lab.names(), rows: (0..60).map(row).collect() };
    assert!((0.22..0.4).contains(&lab.review(&table).adviser.noise(0).unwrap()));
}

#[test]
fn a_table_that_comes_back_completed_fills_its_own_rows() {
    let lab = oven();
    let read = |text| lab.read_table(text).unwrap().0;
    let mut table = read("heat,tray,taste,cost\n120,steel,5,3\n130,glass");
    let back = "heat,tray,taste,cost,note\n120,steel,5,3,\n130,glass,6,2,'=burnt\n120,steel,4,3,\n";
    assert_eq!(lab.merge(&mut table, &read(back)), 1);
    assert_eq!((table.cell(1, "note"), to_csv(&table, &lab.names()).as_str()), ("=burnt", back));
}

#[test]
fn a_stored_table_of_format_1_opens() {
    let link = Link::parse(include_str!("../../tests/release/lab-1.txt")).unwrap();
    let stored = link.attachments.get("table").unwrap();
    let (table, lab) =
        (Table::from_stored(stored).unwrap(), Lab::new(link.attachments.get("formula").unwrap(), 1).unwrap());
    assert_eq!([table.cell(0, "taste"), table.cell(1, "note")], ["5,5", "1/2 burnt, 50% é"]);
    let read = Vec::from_iter(lab.review(&table).entries.into_iter().map(|entry| entry.status));
    assert_eq!(read, [Status::Measured, Status::Measured, Status::Failed, Status::Blank, Status::Waiting]);
    assert_eq!(Table::from_stored(&table.stored().unwrap()).unwrap(), table);
    assert!(Table::from_stored("2/x/1").unwrap_err().to_string().contains("format 2"));
}

#[test]
fn the_findings_name_the_rows_that_are_left_out() {
    let lab = oven();
    let (table, _) =
        lab.read_table("heat,tray,taste,cost\n120,steel,1o,2\n130,glass,5,2\n,glass,6,2").unwrap();
    let last = |table: &Table| lab.review(table).findings().sentences.pop().unwrap();
    assert_eq!(last(&table), "Left out until mended: rows 1 and 3.");
    assert!(last(&Table { rows: table.rows[1..2].to_vec(), ..table.clone() }).starts_with("The model needs"));
}

#[test]
fn there_is_no_best_guess_while_every_row_breaks_a_constraint_by_the_same_amount() {
    let lab =
        Lab::new("var x in [0, 1]\nmeasure y, cracked\nminimize y\nsubject to cracked <= 0", 1).unwrap();
    let guess = |cracked: u8| {
        let rows = [1, 2, 3, 4].map(|row| format!("0.{row},{row},{cracked}\n")).concat();
        lab.review(&lab.read_table(&format!("x,y,cracked\n{rows}")).unwrap().0).guess()
    };
    assert!(guess(0).is_some());
    assert_eq!(guess(1), None);
}

#[test]
fn a_row_is_no_copy_if_a_value_that_no_goal_uses_differs() {
    let lab = Lab::new("var x in [0, 1]\nmeasure y, z\nminimize y", 1).unwrap();
    let (table, _) = lab.read_table("x,y,z\n0.1,1,1\n0.1,1,2\n0.1,1,2").unwrap();
    let read = Vec::from_iter(lab.review(&table).entries.into_iter().map(|entry| entry.status));
    assert_eq!(read, [Status::Measured, Status::Measured, Status::Copy(1)]);
}

#[test]
fn a_row_whose_goal_is_infinite_is_not_called_better() {
    let lab = Lab::new("var x in [0, 1]\nmeasure y\nminimize log(y)", 1).unwrap();
    let (table, _) = lab.read_table("x,y\n0.1,0\n0.6,1").unwrap();
    let sentences = lab.review(&table).sentences(None);
    assert!(sentences[0].starts_with("Best so far: row 2,"), "{sentences:?}");
    assert!(sentences[0].ends_with("at x = 0.6."), "{sentences:?}");
}

#[test]
fn suggestions_in_a_narrow_range_far_from_zero_are_round() {
    let lab = Lab::new("var x in [1000000, 1000000.001]\nmeasure y\nminimize y", 1).unwrap();
    for row in lab.review(&Table::default()).suggest(40).unwrap() {
        assert!(row[0].len() <= "1000000.000475".len(), "{row:?}");
    }
}
