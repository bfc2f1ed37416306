"""An organiser's season, from the choices coming in to the last withdrawal.

`season.Season` is the way in, for scripts, the command line and the workbench alike. It is immutable: each of
its steps returns a `Step`, which is a preview and holds the next season.

- The state is one value, the `work`: the `files`, the `amendments` made since, the allocation with its
  provenance, the `promises` that people were told, and the `log`.
- A step is a function from the work to a `proposals.Proposal`. They are in `methods`, `adjusting`,
  `late_changes`, `own_rules`, `class_lists`, `copies` and `searches`, and `finding` says whom a name stands
  for.
- Most steps make only a draft. `settling` says how the allocation follows it, with `tolerance` for rules that
  were broken by hand. `filling` comes last. A `monitor` follows any search, and can stop it.
- `account` puts the work into words and into the results file, and `saving` keeps it as one file.
"""
