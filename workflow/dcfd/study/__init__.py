"""The study file: its Pydantic model, and loading it with errors that name the line."""
