"""PDF pages into lines: glyphs, runs, rows, cells."""
