"""Writes the Cypher for a tree once the passes have run. The user's own text is spliced in, and not printed anew."""
