"""The adaptive searches of an IDA. They are handed a function from scale factor to damage, and know nothing else.

A strategy chooses its next run from the runs so far alone. So a search that was cut short carries on where it
stopped, and one that has its answer stays as it is.
"""
