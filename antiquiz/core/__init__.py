"""The mathematics and the rules of a round. No Qiskit, no Textual, no printing."""
