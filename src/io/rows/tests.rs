use super::stored::{LEADING, SCHEMA, Stored, TRAILING};
use crate::base::error::Result;
use crate::io::table::Table;
use crate::io::table::lines::Lines;
use crate::model::tests::seeded;
use proptest::prelude::*;

/// Two values for each column that is read.
const VALUES: &str = "distance 3 1e3,delay 1 2,facing rl LL,labeling valley zigzag,pins 1@0 2@0,\
    topology cycle:9 cycle:8,model crossing careful,algorithm Swift paper,time 5 6,log_star 2 3,\
    c 1.5 2,hard true no,bound 7 8,phase 1 2,meeting colors asleep,violation bound view,\
    mean_time 4 5,format 1 1.0,labelings any equal,upper 8 9,node -1 1,kappa 3 4,\
    class_ran_out 1 0,fingerprint AB cd";

fn columns() -> Vec<[&'static str; 3]> {
    VALUES.split(',').map(|it| Vec::from_iter(it.split(' ')).try_into().unwrap()).collect()
}

/// The rows of a text, each read from scratch or as a change of the one before.
fn rows(text: &str, as_changes: bool) -> Result<Vec<String>> {
    let mut table = Table::open(Lines::new(text.as_bytes(), "f")?, &SCHEMA)?.unwrap();
    let (mut before, mut record) = (table.empty_record(), table.empty_record());
    let (mut stored, mut all) = (Stored::default(), Vec::new());
    while table.read(&mut record)? {
        stored.update(Some(&before).filter(|_| as_changes && !all.is_empty()), &record)?;
        all.push(format!("{stored:?}").replace(&format!("line: {}", record.line), ""));
        std::mem::swap(&mut before, &mut record);
    }
    Ok(all)
}

#[test]
fn every_column_of_the_schema_is_read() {
    assert!(columns().iter().map(|[name, ..]| name).eq(LEADING.iter().chain(&TRAILING)));
    for [name, first, second] in &columns()[1..] {
        let found = rows(&format!("distance,{name}\n1,{first}\n1,{second}"), true).unwrap();
        assert_eq!(found[0] == found[1], *name == "format", "{name}");
    }
}

#[test]
fn a_later_format_is_named_before_a_cell_that_it_explains() {
    let error = rows("distance,facing,format\n1,up,2", false).unwrap_err();
    assert!(error.to_string().starts_with("format 2 is from a later release"), "{error}");
}

proptest! {
    #![proptest_config(seeded(100))]

    /// Cells may be empty, in quotes or cut off, and a header may bring other columns.
    #[test]
    fn a_row_is_the_same_whatever_came_before_it(
        lines in prop::collection::vec((0..8_usize, 12..=24_usize, prop::array::uniform24(0..5_usize)), 1..12),
    ) {
        let (mut columns, mut text) = (columns(), String::new());
        for (index, (kind, width, picks)) in lines.into_iter().enumerate() {
            if index == 0 || kind == 0 {
                columns[1..12].rotate_left(picks[0]);
                columns.truncate(width);
                text += &(Vec::from_iter(columns.iter().map(|it| it[0])).join(",") + "\n");
            }
            let cells = columns.iter().zip(picks).take(width).map(|([name, a, b], pick)| match pick {
                0 if *name != "distance" => String::new(),
                1 if kind == 1 => format!("\"{a}\""),
                2 => b.to_string(),
                _ => a.to_string(),
            });
            text += &(Vec::from_iter(cells).join(",") + "\n");
        }
        prop_assert_eq!(rows(&text, true).unwrap(), rows(&text, false).unwrap());
    }
}
