"""The live path: jobs on IBM's devices, through IBM's client, qiskit-ibm-runtime.

Start with live.py, which takes a job through its steps. The client has no type annotations that
we can use, so its devices and jobs appear here as `Any`.

We need three private names of the client, whose minor version pyproject.toml fixes. Each has a
comment that starts with "private:" and says why no public name will do.
"""
