"""Circuits in, outcomes out. The only place with Qiskit, which is imported only when shots are due."""
