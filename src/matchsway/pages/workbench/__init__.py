"""The workbench: a page on which an organiser adjusts an allocation and sees who would object.

`sources` and `work` are its state, as values, and `desk` keeps their history. `actions` and `searches` change
it and `views` show it. `app` joins these to addresses, behind the `guard`. Starlette and Uvicorn are extras.
"""
