"""Conductors and protective devices for a circuit, under an installation code."""
