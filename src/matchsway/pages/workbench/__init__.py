"""The workbench: a `Season` in a browser. It decides nothing itself.

- The `desk` holds the season and its history, and runs a step as one of the `jobs` if it may take long.
- `actions` are the buttons: each reads one of the `forms`, and calls a step of the season.
- `views` are the pages. `app` joins both to addresses, behind the `guard`.

Starlette and Uvicorn are extras.
"""
