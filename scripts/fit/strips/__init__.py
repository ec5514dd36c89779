"""Labelled strips of one lead, which the model `waveform` is fitted on."""
