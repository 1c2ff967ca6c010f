"""A design's drawings, as SVG for page and PDF alike."""
