"""report.html and its figures, drawn from the tables of study.h5. Nothing here fits, integrates or simulates."""
