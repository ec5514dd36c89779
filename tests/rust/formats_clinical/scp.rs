use super::{COUNTS, assert_refused, read};
use crate::formats::{values, warnings};
use crate::formats_markers::start;

/// Ones and zeros, packed; spaces are for the eye.
pub fn packed(bits: &str) -> Vec<u8> {
    let bits = bits.replace(' ', "");
    let byte = |bits: &[u8]| (0..8).fold(0, |byte, at| byte << 1 | u8::from(bits.get(at) == Some(&b'1')));
    bits.as_bytes().chunks(8).map(byte).collect()
}

pub fn words(numbers: &[i16]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

fn section(id: i16, body: &[u8]) -> Vec<u8> {
    let rest = [&words(&[id, body.len() as i16 + 16, 0, 0x1414])[..], b"SCPECG", body].concat();
    let mut crc = 0xffffu16;
    for bit in rest.iter().flat_map(|byte| (0..8).rev().map(move |place| u16::from(byte >> place & 1))) {
        crc = (crc << 1) ^ (((crc >> 15) ^ bit) * 0x1021);
    }
    [&crc.to_le_bytes()[..], &rest].concat()
}

fn scp(sections: &[(i16, Vec<u8>)]) -> Vec<u8> {
    let (mut pointers, mut rest) = (Vec::new(), Vec::new());
    for (id, body) in sections {
        let index = 7 + 16 + 10 * sections.len() + rest.len();
        pointers.extend(words(&[*id, body.len() as i16 + 16, 0, index as i16, 0]));
        rest.extend(section(*id, body));
    }
    [vec![0; 6], section(0, &pointers), rest].concat()
}

fn leads(flags: u8, second_start: i16) -> (i16, Vec<u8>) {
    let second = words(&[second_start, 0, second_start + 3, 0]);
    (3, [vec![2, flags], words(&[1, 0, 4, 0]), vec![1], second, vec![2]].concat())
}

fn signal(id: i16, step_nv: i16, mode: i16, [one, two]: [Vec<u8>; 2]) -> (i16, Vec<u8>) {
    (id, [words(&[step_nv, 2000, mode, one.len() as i16, two.len() as i16]), one, two].concat())
}

fn raw(mode: i16, counts: [[i16; 4]; 2]) -> (i16, Vec<u8>) {
    signal(6, 2000, mode, counts.map(|lead| words(&lead)))
}

pub fn variants() -> Vec<Vec<u8>> {
    let default_codes = ["100 1101 1111111111 0000000100101100 0", "1111100 1111111100 1111111110 11011000 111111100"];
    // In table 1, `0` is 1, `10` switches and `11` opens 10 bits. In table 2, `1` opens 8 bits.
    let entry = |prefix, all, mode, value, code| [vec![prefix, all, mode], words(&[value, code, 0])].concat();
    let tables = [words(&[2, 3]), entry(1, 1, 1, 1, 0), entry(2, 2, 0, 2, 0b01), entry(2, 12, 1, 0, 0b11), words(&[1])];
    let tables = [tables.concat(), entry(1, 9, 1, 0, 1)].concat();
    let own_codes = ["0 11 1111111110 11 0100101100 10 1 00000000", "10 1 00000101 1 00001000 1 11011000 1 00000111"];
    // A beat of three samples, at twice the step, whose last two were taken from samples 2 and 3.
    let places = (4, words(&[6, 3, 2, 0, 2, 0, 3, 0, 3, 0, 1, 4, 0, 4, 0, 4, 0]));
    let beat = signal(5, 4000, 0, [words(&[77, -1, 100]), words(&[77, 3, -20])]);
    vec![
        scp(&[(1, b"Jane Roe".into()), leads(4, 1), raw(0, COUNTS)]),
        scp(&[leads(4, 1), raw(1, [[1, -3, 302, -300], [5, 3, -48, 47]])]),
        scp(&[leads(4, 1), raw(2, [[1, -2, 305, -602], [5, 8, -51, 95]])]),
        scp(&[(2, words(&[19_999])), leads(4, 1), signal(6, 2000, 0, default_codes.map(packed))]),
        scp(&[(2, tables), leads(4, 1), signal(6, 2000, 0, own_codes.map(packed))]),
        scp(&[leads(5, 1), places, beat, raw(0, [[1, 0, 100, 0], [5, 2, 0, 7]])]),
    ]
}

#[test]
fn a_later_lead_keeps_its_time_and_a_changed_byte_is_told() {
    assert_eq!(values(&read(scp(&[leads(0, 3), raw(0, COUNTS)])))[1][..3], [None, None, Some(10.0)]);
    let mut bytes = scp(&[leads(4, 1), raw(0, COUNTS)]);
    *bytes.last_mut().unwrap() ^= 1;
    assert_eq!(warnings(&read(bytes)), ["checksum"]);
}

#[test]
fn what_cannot_be_restored_is_refused() {
    assert_refused(scp(&[leads(4, 1), raw(0x100, COUNTS)]), "unsupported", "bimodal");
    assert_refused(scp(&[leads(5, 1), raw(0, COUNTS)]), "malformed", "reference beat");
    assert_refused(scp(&[leads(4, 1), raw(3, COUNTS)]), "malformed", "signal");
    assert_refused(scp(&[leads(4, 1), signal(6, 2000, 0, [vec![1, 2], vec![3, 4]])]), "malformed", "signal");
}

#[test]
fn the_time_of_acquisition_is_read_and_the_birthday_is_not() {
    let tags = [&[10, 4, 0, 0xa9, 7, 5, 4][..], &[25, 4, 0, 0xe8, 7, 1, 31], &[26, 3, 0, 8, 30, 5], &[255, 0, 0, 0]];
    assert_eq!(start(&read(scp(&[(1, tags.concat()), leads(4, 1), raw(0, COUNTS)]))), "2024-01-31T08:30:05");
}
