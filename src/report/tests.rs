use super::label_file;
use crate::model::Pins;
use crate::model::tests::{pins, seeded};
use proptest::prelude::*;

fn read(bytes: &[u8]) -> Result<String, String> {
    let mut pins = Pins::default();
    label_file::parse(bytes, "f.csv", &mut pins)
        .map(|()| pins.to_string())
        .map_err(|error| error.to_string())
}

#[test]
fn numbers_are_read_as_spreadsheets_show_them() {
    for (row, expected) in [
        ("-3.0;7,00", "7@-3"),
        ("−3;1.234.567", "1234567@-3"),
        ("1e+06;1 234 567", "1234567@1000000"),
        ("0;'18446744073709551615", "18446744073709551615@0"),
        ("0;\"=\"\"18446744073709551615\"\"\"", "18446744073709551615@0"),
        ("0;1_000_000_000_000_000_000", "1000000000000000000@0"),
    ] {
        assert_eq!(read(format!("position;label\n{row}").as_bytes()).as_deref(), Ok(expected));
    }
}

#[test]
fn damage_is_reported_with_its_file_line_and_cause() {
    for (row, cause) in [
        ("2;1.84467E+19", "rounded by a spreadsheet"),
        ("2;1,84467E+19", "rounded by a spreadsheet"),
        ("2;18446744073709500000", "rounded by a spreadsheet"),
        ("1.23457E+11;9", "rounded by a spreadsheet"),
        ("2;1.000", "decimal mark or a thousands separator"),
        ("2;5", "label 5 is repeated"),
        ("1;6", "position 1 is repeated"),
        ("2;0", "whole number from 1"),
        ("2;", "the label is empty"),
        ("2;6;7", "3 cells"),
        ("\"2;6\n3;7\n", "quote is not closed"),
    ] {
        let error =
            read(format!("title\r\nposition;label\r\n1;5\r\n\r\n{row}").as_bytes()).unwrap_err();
        assert!(error.starts_with("f.csv, line 5: ") && error.contains(cause), "{error}");
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn any_mix_of_dialects_reads_as_the_clean_file(
        pins in pins(50).prop_filter("a file has labels", |pins| !pins.is_empty()),
        delimiter in prop::sample::select(vec![",", ";", "\t"]), newline in prop::sample::select(vec!["\n", "\r\n", "\r"]),
        title in any::<bool>(), shuffled in any::<bool>(), quoted in any::<bool>(), encoding in 0..6_usize,
    ) {
        let row = |position: &str, label: &str| {
            let cells = if shuffled { vec!["Notiz é", label, position] } else { vec![position, label] };
            cells.iter().map(|cell| if quoted { format!("\"{cell}\"") } else { format!(" {cell} ") }).collect::<Vec<_>>().join(delimiter)
        };
        let mut lines = if title { vec!["Étiquettes, mai".to_owned(), String::new()] } else { vec![] };
        lines.push(row("Position", "LABEL"));
        lines.extend(pins.iter().flat_map(|(position, label)| [row(&position.to_string(), &label.to_string()), delimiter.to_owned()]));
        let text = lines.join(newline);
        let marked = format!("\u{feff}{text}");
        let bytes: Vec<u8> = match encoding {
            0 => text.into(),
            1 => marked.into(),
            2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            3 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            4 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => encoding_rs::WINDOWS_1252.encode(&text).0.into(),
        };
        prop_assert_eq!(read(&bytes), Ok(pins.to_string()));
    }
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn no_bytes_make_the_reader_panic(
        text in "(position[,;]label\n)?([-0-9,;.\"'\n\r e+é−#=_^\u{feff}]|9{20}){0,30}", noise in prop::collection::vec(any::<u8>(), 0..3),
    ) {
        if let Err(error) = read(&[text.as_bytes(), &noise].concat()) {
            prop_assert!(error.starts_with("f.csv") && !error.contains('\n'), "{}", error);
        }
    }
}
