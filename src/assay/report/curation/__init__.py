"""How a curation is shown: the HTML report, and the summary in the terminal."""
