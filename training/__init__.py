"""Trains and measures the artifact detector; see docs/detection.md."""
