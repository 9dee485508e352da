"""How often the verdict is right: on simulated series, and on public ones."""
