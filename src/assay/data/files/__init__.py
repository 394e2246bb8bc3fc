"""Local files, as people save them. `formats.open_file` turns one into records."""
