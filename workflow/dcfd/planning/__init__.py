"""From a study to its structures, runs and jobs, and from the finished runs to the response table."""
