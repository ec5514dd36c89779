use ecg_lens::recording::ChannelKind::{self, Ecg, Other, Unknown};
use ecg_lens::recording::{Clock, LeadName};

#[test]
fn a_lead_is_known_in_any_spelling() {
    use LeadName::*;
    for (lead, labels) in [
        (I, &["i", "Lead I (Einthoven)", "Ableitung I", "ECG I"][..]),
        (II, &["II,", "ECG_II", "EKG-II", "LeadII", "DII", "II [mV]"]),
        (AVR, &["AVR,", "avr", "ECG-aVR"]),
        (MinusAVR, &["-aVR", "ECG -aVR", "MDC_ECG_LEAD_aVRneg"]),
        (V1, &["MDC_ECG_LEAD_V1", "v1"]),
        (V4R, &["V4r"]),
        (MLII, &["MLII", "ML II"]),
        (X, &["vx", "Frank X"]),
    ] {
        for label in labels {
            assert_eq!(ChannelKind::of(label, Some("mV")), Ecg(Some(lead)), "{label}");
        }
        assert_eq!(LeadName::parse(lead.name()), Some(lead));
    }
    for label in ["", "ECG", "V10", "V1-V2", "-II", "IV"] {
        assert_eq!(LeadName::parse(label), None, "{label}");
    }
}

#[test]
fn label_and_unit_give_the_kind() {
    for (kind, labels) in [
        (Ecg(None), "ECG|ECG1|ecg_raw|EKG 2|Lead 1|V1-V2|II filtered|ECG artefact"),
        (
            Other,
            "RESP,|PLETH,|ART|ABP |SpO2|EtCO2|EEG Fpz-Cz|AccX|acc_y|Accel Channel 0|nSeq|Time|HR|ECG_Rate|Lead off",
        ),
        (Unknown, "Channel 1|A2|x|Y|V|AI|artefact|template|accurate|response|EXG Channel 0|Signal I|ECG+EMG|noise1"),
    ] {
        for label in labels.split('|') {
            assert_eq!(ChannelKind::of(label, None), kind, "{label}");
        }
    }
    assert_eq!(ChannelKind::of("V,", Some("mV")), Ecg(Some(LeadName::V)));
    assert_eq!(ChannelKind::of("y", Some("mV")), Unknown);
    assert_eq!(ChannelKind::of("I", Some("mA")), Other);
    assert_eq!(ChannelKind::of("Channel 1", Some("mmHg")), Other);
}

#[test]
fn a_clock_keeps_the_parts_that_are_possible() {
    let iso = |date, time| Clock::new(date, time).after(1.5).iso_8601();
    assert_eq!(iso(Some([2024, 2, 28]), Some([23, 59, 59])).unwrap(), "2024-02-29T00:00:00.500");
    assert_eq!(iso(Some([2023, 2, 29]), Some([8, 0, 0])).unwrap(), "08:00:01.500");
    assert_eq!(iso(Some([2023, 2, 28]), Some([24, 0, 0])).unwrap(), "2023-02-28");
    assert_eq!(iso(Some([0, 1, 1]), None), None);
    assert_eq!(Clock::from_unix(1_700_000_000.0).iso_8601().unwrap(), "2023-11-14T22:13:20+00:00");
}
