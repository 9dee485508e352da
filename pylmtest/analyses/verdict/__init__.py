"""From the posterior to a verdict: the decision rule, diagnostics and summary text."""
