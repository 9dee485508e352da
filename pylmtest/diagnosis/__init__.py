"""The verdict. Data flows one way: prepare, weigh, check, decide, tell."""
