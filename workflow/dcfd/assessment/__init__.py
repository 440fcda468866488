"""From the response table to fits, warnings, verdicts, losses and rankings. It sees no model, record or job."""
