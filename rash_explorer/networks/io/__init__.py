"""Reading and writing networks.

`reading.read` takes a file through four steps, each a subpackage that imports none of the others:

    file ─files→ text ─formats→ Grid ─tables→ Table ─edges→ SignedNetwork

A format that lists its own nodes and edges gives a `Table` at once, and so do Python objects.
"""
